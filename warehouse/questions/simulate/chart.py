"""The TFR before and after."""

from loaders.errors import WarehouseError
from warehouse.questions.simulate.result import Simulation
from warehouse.render.charts.bars import bar_figure, level_bar
from warehouse.render.charts.style import Figure


def before_and_after(
    title: str, survey_label: str, before: float | None, after: float | None, replacement: float
) -> Figure:
    tfrs = {f"In {survey_label}": before, "With the settings": after}
    bars = [level_bar(name, tfr) for name, tfr in tfrs.items() if tfr]
    if not bars:
        raise WarehouseError("There is nothing to draw: the simulation gives no TFR.")
    return bar_figure(title, bars, level=(replacement, "Replacement"))


def figure(found: list[Simulation]) -> Figure:
    one = found[0]
    basis, before, after = "TFR at the observed level", one.tfr_observed, one.tfr_scaled
    if not after:
        basis, before, after = "Predicted TFR", one.tfr_predicted_before, one.tfr_predicted
    title = f"{basis}, with {one.change}"
    return before_and_after(title, one.survey_label, before, after, one.replacement_tfr)
