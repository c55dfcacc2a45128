"""A change as a waterfall, several changes as dots, and the estimates of one change."""

from collections.abc import Sequence

from loaders.errors import WarehouseError
from warehouse.database.reading import Row
from warehouse.questions.decompose.agreement import Estimate
from warehouse.questions.decompose.result import Change, on_basis, whole_spans
from warehouse.questions.parts import CAUSES
from warehouse.questions.wording import rose_or_fell
from warehouse.render.charts import marks
from warehouse.render.charts.bars import bar_figure, bounds, level_bar, parted, step_bar
from warehouse.render.charts.style import Figure, named

_AXIS = "Change in births per woman"


def title(change: Change) -> str:
    """The finding."""
    tfr = "TFR" if change.basis == "observed" else "predicted TFR"
    return f"The {tfr} {rose_or_fell(change.total.births)}, {change.period}"


def waterfall(change: Change) -> list[Row]:
    level = change.from_tfr
    bars = [level_bar(f"TFR in {change.start.label}", level)]
    for part in change.shown_parts:
        name = part.component.label
        bars.append(step_bar(name, level, part.births, part.standard_error, part.evidence))
        level += part.births
    return [*bars, level_bar(f"TFR in {change.end.label}", change.from_tfr + change.total.births)]


def figure(changes: list[Change]) -> Figure:
    wholes = whole_spans(changes) or on_basis(changes, changes[0].basis)
    if not wholes:
        raise WarehouseError("There is nothing to draw: no change is known with its total.")
    if len(wholes) == 1:
        return bar_figure(title(wholes[0]), waterfall(wholes[0]))
    dots = [
        {"Subgroup": f"{change.series.subgroup} {change.start.year}-{change.end.year}"}
        | {"Part": part.component.label, "Births": part.births}
        | bounds(part.births, part.standard_error)
        for change in wholes
        for part in change.shown_parts
    ]
    dots = named(dots, "Subgroup")
    heading = f"Parts of the change in the {wholes[0].basis} TFR"
    return Figure(heading, dots, marks.dots(dots, "Births", _AXIS))


def estimates(found: Sequence[Estimate]) -> Figure:
    causes = [one for one in found if one.component in CAUSES]
    dots = [
        {
            "Part": one.component.label,
            "Source": one.source,
            "Method": one.method,
            "Births": one.births,
        }
        for one in causes
    ]
    names = named(dots, "Source")
    dots = [
        dot | {"_source": own["_name"]} for dot, own in zip(named(dots, "Part"), names, strict=True)
    ]
    dots = parted(dots, "Source")
    chart = marks.dots(dots, "Births", _AXIS, "_source")
    return Figure("Do sources and methods agree?", dots, chart, "Each dot is one estimate.")
