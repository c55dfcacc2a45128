"""How far each lever would have to move."""

from loaders.errors import WarehouseError
from warehouse.database.reading import Row
from warehouse.questions.target.result import Need, is_of_one
from warehouse.render.charts import marks
from warehouse.render.charts.bars import bar_figure, level_bar, parted
from warehouse.render.charts.style import Figure, named

_AXIS = "Change needed (%)"


def _bar(need: Need) -> Row:
    now, needed = need.kind.text(need.current_value), need.kind.text(need.required_value)
    percent = None
    if need.required_value is not None and need.current_value:
        percent = 100 * (need.required_value / need.current_value - 1)
    label = f"{now.removesuffix(' months')} → {needed.replace('months', 'mo')}"
    return {
        **{"Lever": need.kind.short_name, "Part": need.kind.determinant.label},
        **{"Now": now, "Needed": needed or need.reason, "Change (%)": percent},
        **{"_start": 0, "_end": percent or 0, "_label": label if needed else "out of reach"},
    }


def figure(needs: list[Need]) -> Figure:
    target, feasible = needs[0].target_tfr, [need for need in needs if need.is_feasible]
    if not feasible:
        tfrs = {need.subgroup: need.tfr_observed for need in needs if need.tfr_observed}
        if not tfrs:
            raise WarehouseError("There is nothing to draw: no TFR was observed.")
        bars = [level_bar(*one) for one in tfrs.items()]
        return bar_figure("The TFR against its target", bars, level=(target, "Target"))
    title = f"What a TFR of {target:g} would take"
    if is_of_one(needs):
        bars = named([_bar(need) for need in needs if need.is_feasible is not None], "Lever")
        return Figure(title, bars, marks.bars(bars, _AXIS))
    dots = [{"Subgroup": need.subgroup} | _bar(need) for need in feasible]
    dots = parted(named(dots, "Subgroup"), "Lever")
    return Figure(title, dots, marks.dots(dots, "_end", _AXIS, "Lever"))
