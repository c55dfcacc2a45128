"""The figures before and after. The short table has only those that moved."""

from collections.abc import Iterator

from warehouse.questions.parts import DETERMINANTS
from warehouse.questions.simulate.result import Simulation
from warehouse.questions.wording import tfr_text
from warehouse.render.table import Table, number


def tables(found: list[Simulation], is_short: bool) -> Iterator[Table]:
    one = found[0]
    cells = [
        [f"Index of {DETERMINANTS[index]}", number(before, ".3f"), number(after, ".3f")]
        for index, (before, after) in one.indices.items()
        if before != after or not is_short
    ]
    if one.tfr_predicted is not None and not (is_short and one.tfr_scaled is not None):
        cells.append(["Predicted TFR", number(one.tfr_predicted_before), number(one.tfr_predicted)])
    if one.tfr_scaled is not None and one.tfr_observed is not None:
        cells.append(["TFR", tfr_text(one.tfr_observed), number(one.tfr_scaled)])
    where = one.country if one.is_nation else one.subgroup
    title = "" if is_short else f"With {one.change}"
    yield Table(title, [f"{where}, {one.survey_label}", "Before", "After"], cells)
