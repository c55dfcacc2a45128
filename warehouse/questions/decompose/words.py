"""What a decomposition shows, and its limits."""

from collections.abc import Sequence
from itertools import combinations, groupby

from loaders.observations.names import listed
from loaders.observations.surveys import DHS_ID
from warehouse.questions.decompose.result import Change
from warehouse.questions.decompose.surveys import Survey
from warehouse.questions.parts import DETERMINANTS, Component, explanation, not_known
from warehouse.questions.wording import (
    capitalised,
    grouped,
    most_often,
    rose_or_fell,
    signed,
    tfr_text,
)
from warehouse.render.topics import limit

# The share of an unexplained part that some years must hold, to be said to hold most of it.
_MOST = 2 / 3


def _not_split(steps: Sequence[Change]) -> list[str]:
    spells = []
    for is_unsplit, group in groupby(steps, lambda step: Component.NOT_SPLIT in step.parts):
        if is_unsplit:
            own = list(group)
            births = signed(sum(step.total.births for step in own))
            spells.append(f"{own[0].start.label} to {own[-1].end.label} ({births})")
    return (
        [f"The change from {listed(spells, 3)} cannot be split: no index is loaded for both ends."]
        if spells
        else []
    )


def _where_unexplained(change: Change, steps: Sequence[Change]) -> list[str]:
    """The fewest years with every index known that hold most of a large unexplained part."""
    rest = change.split.unexplained
    if not rest or not rest.standard_error or not rest.is_clear:
        return []
    known = len(change.split.determinants)
    runs = []
    for first, last in combinations(range(len(steps) + 1), 2):
        run = [step.split for step in steps[first:last]]
        if len(run) < len(steps) and all(len(split.determinants) == known for split in run):
            births = sum(split.unexplained.births for split in run if split.unexplained)
            if births / rest.births >= _MOST:
                runs.append(
                    (steps[last - 1].end.year - steps[first].start.year, -first, last, births)
                )
    if not runs:
        return []
    _, later, last, births = min(runs)
    years = f"{steps[-later].start.label} to {steps[last - 1].end.label}"
    return [f"That is more than chance, and {years} alone has {signed(births)}."]


def of_one(change: Change, steps: Sequence[Change]) -> str:
    """`steps` are those that it is the sum of, if it is one."""
    first, total = change.from_tfr, change.total
    whose = "" if change.series.dimension == "total" else f" of {change.series.subgroup}"
    levels = f"from {tfr_text(first)} to {tfr_text(first + total.births)}"
    if tfr_text(first) == tfr_text(first + total.births):
        levels = f"and was {tfr_text(first)}"
    moved = rose_or_fell(total.births)
    sentences = [f"From {change.period} the {change.basis} TFR{whose} {moved}, {levels}."]
    if total.standard_error and abs(total.births) >= 0.005 and not total.is_clear:
        sentences.append("That is within sampling error.")
    sentences += _not_split(steps)
    if change.split.determinants:
        if Component.NOT_SPLIT in change.parts:
            sentences.append(f"In the other years it {rose_or_fell(change.split.whole.births)}.")
        sentences += [explanation(change.split, "change"), *_where_unexplained(change, steps)]
    return " ".join(sentences)


def of_many(changes: Sequence[Change]) -> str:
    by_size = sorted(changes, key=lambda change: change.total.births)
    is_one_period = len({change.period for change in changes}) == 1
    low, high = (
        f"{signed(c.total.births)} ({c.series.subgroup}{'' if is_one_period else f', {c.period}'})"
        for c in (by_size[0], by_size[-1])
    )
    start = f"From {changes[0].period} the" if is_one_period else "The"
    sentence = f"{start} change in {changes[0].basis} TFR ran from {low} to {high} births."
    if all(len(change.split.ranked) < 2 for change in changes):
        return sentence
    causes = (change.split.main_cause for change in changes)
    return f"{sentence} {capitalised(most_often([cause and cause.component for cause in causes]))}"


def wanted(change: Change, surveys: Sequence[Survey]) -> list[str]:
    """For the widest part of the period that has wanted fertility at both ends."""
    known = [
        (survey.end.label, survey.tfr, survey.wanted_tfr)
        for survey in surveys
        if survey.tfr and survey.wanted_tfr is not None
        if change.start.year <= survey.end.year <= change.end.year
    ]
    if len(known) < 2:
        return []
    (first, first_tfr, first_wanted), (last, last_tfr, last_wanted) = known[0], known[-1]
    births = last_wanted - first_wanted
    years = f"{first} to {last}"
    start = "Of the change" if years == change.period else f"Of the change from {years}"
    in_wanted, in_unwanted = (
        signed(b)[:-1] for b in (round(births, 1), round(last_tfr - first_tfr - births, 1))
    )
    return [
        f"{start}, {in_wanted} was in wanted fertility and {in_unwanted} in unwanted, which women "
        "tend to understate."
    ]


def unknown_parts(wholes: Sequence[Change]) -> list[str]:
    """What is not known, and what was taken from neighbouring surveys."""
    known = [part for change in wholes for part in change.split.determinants]
    lacking = [c for c in DETERMINANTS.values() if all(part.component is not c for part in known)]
    sentences = []
    if lacking and wholes:
        is_dhs = wholes[0].is_chained and bool(DHS_ID.fullmatch(wholes[0].end.survey_id))
        sentence = f"{not_known(lacking, is_dhs)} in a way that shows a change"
        sentence += ", so any effect is in the unexplained part." if known else "."
        if is_dhs and lacking != [Component.ABORTION]:
            sentence += f" `warehouse fetch {wholes[0].series.country_iso3}` gets more."
        sentences.append(sentence)
    if len(wholes) == 1 and (between := [part.component for part in known if part.is_interpolated]):
        sentences.append(f"Some surveys lack {listed(between)}, and take it from their neighbours.")
    if len(wholes) > 1 and any(Component.NOT_SPLIT in change.parts for change in wholes):
        sentences.append("Years whose surveys share no index are not split.")
    return list(map(limit, sentences))


def label(change: Change, when: str) -> str:
    return when if change.series.dimension == "total" else f"{change.series.subgroup}, {when}"


def breaks(changes: Sequence[Change], wholes: Sequence[Change]) -> list[str]:
    """A break of method in a whole span is a limit. Other caveats are details."""
    broken = [change for change in wholes if change.has_method_break]
    said: list[str] = list(map(limit, grouped((label(c, c.period), c.caveat) for c in broken)))
    others = (c for c in changes if c.is_known and not (c.is_whole_span and c.has_method_break))
    said += grouped((label(change, change.period), change.caveat) for change in others)
    if not all(change.is_known for change in changes):
        said.append("Where a survey has no observed TFR, only the predicted one is decomposed.")
    return said
