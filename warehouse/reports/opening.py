"""The top of the report: a few large figures, and the finding that `decompose` gives."""

from typing import NamedTuple

from warehouse.questions.decompose.query import Decomposition
from warehouse.questions.decompose.result import whole_spans
from warehouse.questions.trend.result import Point
from warehouse.questions.wording import possessive, tfr_text, whole_percent
from warehouse.render.table import number
from warehouse.reports.panels import plain
from warehouse.reports.subject import Subject

_MEANINGS = {
    "cpr_percent": "of married women used contraception",
    "unmet_need_percent": "wanted to avoid a birth and used none",
}


class Headline(NamedTuple):
    figure: str
    meaning: str


def headlines(subject: Subject, tfrs: list[Point]) -> list[Headline]:
    """`tfrs` are the surveys of the trend."""
    found = []
    if tfrs:
        first, last = tfrs[0], tfrs[-1]
        found.append(Headline(tfr_text(last.tfr), f"births per woman in {last.label}"))
        if last is not first:
            change = number(last.tfr - first.tfr, "+.1f").replace("-", "−")
            if change == "0.0":
                found.append(Headline("No change", f"since {first.label}"))
            else:
                found.append(Headline(change, f"births since {first.label}"))
    for name, meaning in _MEANINGS.items():
        if known := subject.surveyed(name):
            latest = known[-1]
            figure = f"{whole_percent(latest.value)}%"
            found.append(Headline(figure, f"{meaning}, in {latest.survey_label}"))
    return found


def sentences(subject: Subject, tfrs: list[Point], change: Decomposition | None) -> list[str]:
    term = "total fertility rate (TFR), the births that a woman would have at one year's rates"
    if not tfrs:
        return [f"No survey gives {possessive(subject.country.name)} {term}."]
    first, last = tfrs[0], tfrs[-1]
    said = [f"{possessive(subject.country.name)} {term}, was {tfr_text(last.tfr)} in {last.label}."]
    if not change or not (wholes := whole_spans(change.result)):
        return [*said, "Why it changes cannot be told yet: that takes two surveys."]
    if (wholes[0].start.year, wholes[0].end.year) != (first.year, last.year):
        said.append(f"Only the years from {wholes[0].period} can be split by cause.")
    return [*said, *plain(change)]
