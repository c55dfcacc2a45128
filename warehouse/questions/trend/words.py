"""What the course of the TFR shows."""

from collections.abc import Mapping, Sequence
from itertools import groupby, pairwise

from loaders.observations.names import listed
from warehouse.formulas.credibility import is_too_far
from warehouse.questions.trend.query import Later
from warehouse.questions.trend.result import Point
from warehouse.questions.wording import tfr_text
from warehouse.render.table import number
from warehouse.render.topics import detail


def _spells(surveys: Sequence[Point], kind: str) -> list[str]:
    spells = []
    for name, group in groupby(pairwise(surveys), lambda step: step[1].step):
        if name == kind:
            steps = list(group)
            spells.append(f"from {steps[0][0].label} to {steps[-1][1].label}")
    return spells


def _stalls_and_rises(surveys: Sequence[Point]) -> list[str]:
    sentences = []
    if stalls := _spells(surveys, "stall"):
        sentences.append(f"The decline stalled {listed(stalls)}.")
    if rises := _spells(surveys, "rise"):
        sentences.append(f"It rose {listed(rises)}.")
    return sentences


def _replacement(surveys: Sequence[Point], later: Later | None, k: Mapping[str, float]) -> str:
    last = surveys[-1]
    if last.replacement_seen_year:
        first = next(one for one in surveys if one.year == last.replacement_seen_year)
        stayed = "" if first is last else ", and has stayed there"
        return f"It was first observed at or below replacement in {first.label}{stayed}."
    if last.is_off_trend:
        return (
            "The decline has left its trend: the line has passed replacement, and the TFR was "
            f"still {tfr_text(last.tfr)} in {last.label}."
        )
    year, reason = last.replacement_year, last.reason
    if year and (last.annual_change or 0) > 0:
        reason = "The last step was a rise."
    elif year and is_too_far(year, last.year, k):
        reason = f"It is more than {k['longest_replacement_years']:g} years away."
    if reason or year is None:
        return f"No year of replacement can be given. {reason}"
    sentence = f"At that pace it would reach replacement in about {year:.0f}."
    if later and later.survey_year >= year:
        sentence += f" It did not: it was {tfr_text(later.tfr_observed)} in {later.survey_label}."
    return sentence


def _levels(surveys: Sequence[Point]) -> str:
    first, last = (f"{tfr_text(one.tfr)} in {one.label}" for one in (surveys[0], surveys[-1]))
    return f"The TFR went from {first} to {last}." if surveys[1:] else f"The TFR was {last}."


def of_one(
    surveys: Sequence[Point], later: Later | None, points: str, k: Mapping[str, float]
) -> list[str]:
    """`points` is what to call them: surveys or estimates."""
    fit, findings = surveys[0], [_levels(surveys)]
    if fit.r_squared is not None and fit.annual_rate is not None:
        rate = f"{number(100 * fit.annual_rate, '+.1f')}% a year"
        findings.append(f"Its trend over {len(surveys)} {points} is {rate}.")
        findings.append(detail(f"That line has an R² of {fit.r_squared:.3f}."))
    return [*findings, _replacement(surveys, later, k), *_stalls_and_rises(surveys)]


def of_many(series: Sequence[Sequence[Point]], k: Mapping[str, float]) -> list[str]:
    """One sentence on the latest survey, and then the details of each subgroup."""
    newest = max(surveys[-1].year for surveys in series)
    latest = sorted((s[-1] for s in series if s[-1].year == newest), key=lambda one: one.tfr)
    low, high = (f"{tfr_text(one.tfr)} ({one.subgroup})" for one in (latest[0], latest[-1]))
    below = sum(one.tfr <= one.replacement_tfr for one in latest)
    findings = [
        f"In {latest[0].label} the TFR ran from {low} to {high}. It was at or below "
        f"replacement in {below} of {len(latest)} subgroups."
    ]
    for surveys in series:
        parts = [f"{surveys[0].subgroup}:", _levels(surveys)]
        if surveys[0].replacement_seen_year:
            parts.append(_replacement(surveys, None, k))
        findings.append(detail(" ".join(parts + _stalls_and_rises(surveys))))
    return findings
