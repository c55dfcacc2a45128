"""The top of the report: a few large figures, and two plain sentences."""

from typing import NamedTuple

from warehouse.render.answer import Answer
from warehouse.answers.decompose import known_parts, whole_spans
from warehouse.questions.wording import NEGLIGIBLE, main_cause, tfr_text, whole_percent
from warehouse.database.reading import Row
from warehouse.reports.subject import Subject

_CAUSES = {
    "marriage": "change in marriage",
    "contraception": "change in the use of contraception",
    "abortion": "change in abortion",
    "infecundability": "change in the months after a birth in which a woman cannot conceive",
    "sterility": "change in sterility",
}


class Headline(NamedTuple):
    figure: str
    meaning: str


def headlines(subject: Subject, tfrs: list[Row]) -> list[Headline]:
    """`tfrs` are the surveys of the trend."""
    found = []
    if tfrs:
        first, last = tfrs[0], tfrs[-1]
        meaning = f"births per woman in {last['survey_label']}"
        found.append(Headline(tfr_text(last["tfr_observed"]), meaning))
        if last is not first:
            change = f"{last['tfr_observed'] - first['tfr_observed']:+.1f}".replace("-", "−")
            found.append(Headline(change, f"births since {first['survey_label']}"))
    meanings = {
        "cpr_percent": "of married women used contraception",
        "unmet_need_percent": "wanted to avoid a birth and used none",
    }
    for name, meaning in meanings.items():
        if known := [survey for survey in subject.surveys if survey[name] is not None]:
            latest = known[-1]
            figure = f"{whole_percent(latest[name])}%"
            found.append(Headline(figure, f"{meaning}, in {latest['survey_label']}"))
    return found


def _why(change: Answer | None) -> str:
    if not change or not (pairs := whole_spans(change.rows)):
        return "Why it changes cannot be told yet: that takes two surveys that measure a cause."
    total, parts = pairs[0]["total"], known_parts(pairs[0])
    births, since = total["change_births"], f"from {total['from_label']} to {total['to_label']}"
    if abs(births) < NEGLIGIBLE:
        return f"It did not change {since}."
    what = f"{'fall' if births < 0 else 'rise'} of {abs(births):.1f} births {since}"
    main = main_cause(parts, births, pairs[0]["fecundity"]["change_births"])
    if main is None:
        return f"The causes that were measured do not explain its {what}."
    which = "the only cause that was measured" if len(parts) == 1 else "the largest measured cause"
    return f"Of its {what}, {_CAUSES[main]} accounts for {abs(parts[main]):.1f}, and is {which}."


def sentences(subject: Subject, tfrs: list[Row], change: Answer | None) -> list[str]:
    term = "total fertility rate (TFR), the births that a woman would have at one year's rates"
    if not tfrs:
        return [f"No survey gives {subject.country.name}'s {term}."]
    last = tfrs[-1]
    level = f"was {tfr_text(last['tfr_observed'])} in {last['survey_label']}"
    return [f"{subject.country.name}'s {term}, {level}.", _why(change)]
