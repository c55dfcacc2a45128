"""The parts of each gap with their intervals or, with no gap to split, the countries' indices."""

from warehouse.questions.compare.result import Compared, nearest
from warehouse.questions.parts import DETERMINANTS, Evidence
from warehouse.questions.show.chart import index_dots
from warehouse.questions.wording import possessive
from warehouse.render.charts import marks
from warehouse.render.charts.bars import bounds, notes_on, parted
from warehouse.render.charts.style import Figure, named

# More would not fit a page.
_MOST_OTHERS = 10


def _indices(found: list[Compared]) -> Figure:
    dots = [
        {"Country": f"{peer.country} {peer.survey_label}", "Part": cause.label, "Index": value}
        for peer in (one.peer for one in found)
        for index, cause in DETERMINANTS.items()
        if (value := peer.figure(index)) and peer.evidence(index) != Evidence.ASSUMED
    ]
    return index_dots("Among other countries", "Country", dots)


def figure(found: list[Compared]) -> Figure:
    shown = nearest(found, _MOST_OTHERS)
    dots = [
        {"Country": f"{one.peer.country} {one.peer.survey_label}", "Part": part.component.label}
        | {"Births": part.births, "Evidence": part.evidence.value}
        | {"_hollow": part.evidence is Evidence.ESTIMATE}
        | bounds(part.births, part.standard_error)
        for one in sorted(shown, key=lambda one: one.peer.tfr or 0)
        if one.gap
        for part in one.gap.parts.values()
        if part.evidence is not Evidence.ASSUMED
    ]
    if not dots:
        return _indices(shown)
    title = f"{possessive(found[0].peer.country)} TFR less each country's, by cause"
    if len(shown) < len(found):
        title += f": the {len(shown) - 1} nearest in TFR, of {len(found) - 1}"
    notes = notes_on([], any(dot.get("Low") for dot in dots))
    if any(dot.get("_hollow") for dot in dots):
        notes += "; a pale point is estimated from outside the survey"
    dots = parted(named(dots, "Country"), "Part")
    chart = marks.dots(dots, "Births", marks.BIRTHS)
    return Figure(title, dots, chart, "Countries run from the lowest TFR.", notes.lstrip("; "))
