"""What inhibits births, as shares or, where an index is lacking, as the indices that are known."""

from loaders.errors import WarehouseError
from warehouse.database.reading import Row
from warehouse.questions.parts import DETERMINANTS, Component
from warehouse.questions.show.result import Indices, latest
from warehouse.render.charts import marks
from warehouse.render.charts.bars import bar_figure, bounds, level_bar, stacked, step_bar
from warehouse.render.charts.style import Figure, named


def index_dots(title: str, field: str, rows: list[Row], key: str = "") -> Figure:
    """Of rows with the `field`, a `Part` and an `Index`."""
    if not rows:
        raise WarehouseError("There is nothing to draw: no index is known.")
    rows = named(rows, field)
    return Figure(title, rows, marks.dots(rows, "Index", "Index (1 means no inhibition)"), key)


def _indices(field: str, name: str, row: Indices) -> list[Row]:
    return [
        {field: name, "Part": cause.label, "Index": row.known[cause]}
        | bounds(row.known[cause], row.error(index))
        | {"Observed TFR": row.tfr_observed}
        for index, cause in DETERMINANTS.items()
        if cause in row.known
    ]


def _inhibited(row: Indices) -> list[Row]:
    return [
        {"Part": cause.label, "Births": births, "Share (%)": percent}
        for cause, (births, percent) in row.inhibited.items()
        if not (cause is Component.ABORTION and row.is_abortion_assumed)
    ]


def _by_subgroup(peers: list[Indices]) -> Figure:
    title = f"By {peers[0].dimension}, {peers[0].survey_label}"
    if not all(row.inhibited for row in peers):
        dots = [dot for row in peers for dot in _indices("Subgroup", row.subgroup, row)]
        return index_dots(title, "Subgroup", dots)
    bars = []
    for row in peers:
        level = {"Part": "Predicted TFR", "Births": row.tfr_predicted}
        level |= bounds(row.tfr_predicted, row.tfr_predicted_se)
        parts = stacked([level, *_inhibited(row)], "Births", ".1f")
        bars += [{"Subgroup": row.subgroup} | part for part in parts]
    bars = named(bars, "Subgroup")
    key = "Total fecundity is split into the births predicted and those inhibited."
    return Figure(title, bars, marks.stacks(bars, marks.BIRTHS), key)


def figure(rows: list[Indices]) -> Figure:
    if not rows[0].is_nation:
        return _by_subgroup(latest(rows))
    title = "What inhibits births"
    if not rows[-1].inhibited:
        dots = [dot for row in rows for dot in _indices("Survey", row.survey_label, row)]
        return index_dots(title, "Survey", dots, "The chart has the indices that are known.")
    bars = [
        {"Survey": row.survey_label} | part
        for row in rows
        for part in stacked(_inhibited(row), "Share (%)", ".0f")
    ]
    bars = named(bars, "Survey")
    key = "" if all(row.inhibited for row in rows) else "Surveys that lack an index are left out."
    return Figure(title, bars, marks.stacks(bars, "Share of births inhibited (%)"), key)


def ladder(row: Indices) -> Figure:
    """From total fecundity down to the TFR, for a population that has every index."""
    indices = {Component.STERILITY: row.cp} if Component.STERILITY in row.inhibited else {}
    known: dict[Component, float | None] = {**row.known, **indices}
    order = ("infecundability", "sterility", "contraception", "abortion", "marriage")
    level, bars = row.total_fecundity, [level_bar("Total fecundity", row.total_fecundity)]
    for cause in map(Component, order):
        if index := known.get(cause):
            bars.append(step_bar(cause.label, level, level * (index - 1)))
            level *= index
    bars.append(level_bar("Predicted TFR", level, row.tfr_predicted_se))
    if row.tfr_observed:
        bars.append(step_bar("Unexplained", level, row.tfr_observed - level))
        bars.append(level_bar("Observed TFR", row.tfr_observed, row.tfr_observed_se))
    key = (
        "Each determinant acts on what the one before it leaves, so the size of a step depends on "
        "its place in the order."
    )
    return bar_figure(f"How well the model fits, {row.survey_label}", bars, key)
