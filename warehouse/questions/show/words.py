"""What the indices show, and what a reader must know of them."""

from collections.abc import Callable, Sequence

from loaders.observations.names import listed
from loaders.observations.surveys import DHS_ID
from warehouse.questions.parts import DETERMINANTS, Component, not_known
from warehouse.questions.show.query import Candidate, Inputs
from warehouse.questions.show.result import Indices, latest
from warehouse.questions.wording import (
    capitalised,
    filled_in,
    grouped,
    most_often,
    tfr_text,
    whole_percent,
)
from warehouse.render.topics import Topic, advice, limit


def _range(peers: list[Indices], name: str, text: Callable[[float], str]) -> str:
    """'from … to …', or '' if fewer than two subgroups have the figure."""
    known = {row.subgroup: value for row in peers if (value := row.figure(name)) is not None}
    if len(known) < 2:
        return ""
    low, high = (pick(known, key=lambda subgroup: known[subgroup]) for pick in (min, max))
    return f"from {text(known[low])} ({low}) to {text(known[high])} ({high})"


def _among_subgroups(peers: list[Indices]) -> str:
    sentences = []
    if observed := _range(peers, "tfr_observed", tfr_text):
        sentences.append(f"the TFR ran {observed}.")
    elif predicted := _range(peers, "tfr_predicted", tfr_text):
        sentences.append(f"the predicted TFR ran {predicted}.")
    if use := _range(peers, "cpr_percent", lambda percent: f"{whole_percent(percent)}%"):
        sentences.append(f"contraceptive use ran {use}.")
    if all(row.tfr_predicted for row in peers):
        sentences.append(most_often([None if row.is_poor_fit else row.leader for row in peers]))
    elif leaders := [row.leader for row in peers if len(row.known) > 1]:
        sentences.append(f"of the indices that are known, {most_often(leaders)}")
    if not sentences:
        return ""
    first, *rest = sentences
    return " ".join([f"In {peers[0].survey_label} {first}", *map(capitalised, rest)])


def _of_one(row: Indices) -> str:
    if not row.known:
        return ""
    start = f"In {row.survey_label}" + ("" if row.is_nation else f", for {row.subgroup},")
    leader, predicted, observed = row.leader, row.tfr_predicted, row.tfr_observed
    lowered = f"lowered fertility by {100 * (1 - row.known[leader]):.0f}%"
    level = f" The TFR was {tfr_text(observed)} births per woman." if observed else ""
    if len(row.known) == 1:
        return f"{start} {leader} {lowered}. No other index is known.{level}"
    if not (predicted and row.inhibited):
        start = f"{start.rstrip(',')}, of the indices that are known,"
        return f"{start} {leader} mattered most: it {lowered}.{level}"
    fit = f"model predicts a TFR of {predicted:.2f}"
    if observed:
        fit += f", against {tfr_text(observed)} observed"
    if not row.is_poor_fit:
        births, percent = row.inhibited[leader]
        return (
            f"{start} {leader} mattered most: it inhibited {births:.2f} births per woman, "
            f"{percent:.0f}% of all those inhibited. The {fit}."
        )
    sentence = f"{start} the {fit}. That is a poor fit, so the shares are rough at best."
    if observed and predicted > observed:
        sentence += f" Of what is known, {leader} has the lowest index ({row.known[leader]:.3f})."
    return sentence


def findings(rows: list[Indices]) -> list[str]:
    peers = latest(rows)
    finding = _among_subgroups(peers) if len(peers) > 1 else _of_one(peers[0])
    return [finding] if finding else []


def unknown(rows: list[Indices], is_merged: bool) -> list[str]:
    """Name what is not known, how to get it, and what its lack does to the prediction."""
    last = latest(rows)[0]
    lacking = [c for c in DETERMINANTS.values() if all(c not in r.known for r in latest(rows))]
    has_prediction = any(row.tfr_predicted for row in rows)
    if lacking == [Component.ABORTION] and has_prediction:
        return [limit("Abortion was not measured, so the prediction assumes none.")]
    is_dhs = is_merged and bool(DHS_ID.fullmatch(last.survey_id))
    if is_dhs and set(lacking) - {Component.ABORTION}:
        lead = f"For {last.survey_label}, {not_known(lacking, is_dhs).lower()}"
        command = f"warehouse fetch {last.country_iso3}"
        return [advice(f"{lead}. To get the DHS Program's figures", command, Topic.LIMIT)]
    if lacking:
        return [limit(f"{not_known(lacking, is_dhs)} in {last.survey_label}.")]
    assumed = [row for row in rows if row.is_abortion_assumed and row.tfr_predicted]
    if not assumed:
        return []
    first_known = next(row for row in rows if not row.is_abortion_assumed)
    if all(row.survey_year < first_known.survey_year for row in assumed):
        since = first_known.survey_label
        return [limit(f"Abortion is known only from {since} on, so the prediction drops there.")]
    names = listed((row.label for row in assumed), 4)
    return [limit(f"Abortion was not measured for {names}, so that prediction assumes none.")]


def other_routes(causes: Sequence[Component]) -> list[str]:
    said = f"The nation has other kinds of input for {listed(causes)}, and so other levels."
    return [limit(said)] if causes else []


def _how_obtained(rows: list[Indices], inputs: list[Inputs]) -> list[str]:
    both = list(zip(rows, inputs, strict=True))
    caveats: list[str] = []
    assumed = [
        (row.label, own.abortion_ages_lacking) for row, own in both if row.is_abortion_assumed
    ]
    for ages in dict.fromkeys(ages for _, ages in assumed):
        names = [label for label, lacking in assumed if lacking == ages]
        where = "" if len(names) == len(rows) else f" for {listed(names)}"
        cause = f"no abortion rate at {ages}" if ages else "no abortion rate"
        caveats.append(f"Ca is assumed to be 1{where}, since there is {cause}.")
    for index in DETERMINANTS:
        caveats += grouped(
            (row.label, f"Note on {index.capitalize()}: {note.rstrip('.')}.")
            for row, own in both
            if (note := own.notes[index])
        )
    if any(row.ci_route == "amenorrhea" for row in rows):
        warning = "Ci is from amenorrhea alone, so it is too high where abstinence is longer."
        caveats.append(limit(warning))
    short = (row for row, own in both if own.cm_recipe == "schedules_to_44")
    return caveats + grouped((row.label, "Cm is from ages 15-44.") for row in short)


def caveats(
    rows: list[Indices], inputs: list[Inputs], left_out: list[Candidate], method: str
) -> list[str]:
    said = grouped((row.label, row.warning) for row in rows)
    if len(warnings := {row.warning for row in rows}) == 1:  # No need to name them all.
        said = list(filter(None, warnings))
    peers = latest(rows)
    poor_fits = grouped((row.label, row.fit_warning) for row in rows)
    said += map(limit, poor_fits) if any(row.is_poor_fit for row in peers) else poor_fits
    said += grouped((row.label, filled_in(row.method, method)) for row in rows)

    def why_left_out(one: Candidate) -> str:
        why = f"left out, for want of the inputs of method {method}."
        return f"{why} `--method {one.method}` has what is known." if one.is_reported else why

    said += grouped((one.label, why_left_out(one)) for one in left_out)
    said += _how_obtained(rows, inputs)
    small = "Some inputs rest on fewer than 50 cases."
    few = [row for row in rows if row.has_small_sample]
    said += grouped((row.label, small) for row in few if row not in peers)
    said += map(limit, grouped((row.label, small) for row in few if row in peers))
    return said
