"""The papers' results that need Python, under the names that `printed_figures` gives them."""

import pandas as pd

from warehouse.formulas.associations import associations
from warehouse.formulas.columns import Constants
from warehouse.formulas.frames import frame
from warehouse.formulas.marriage import marriage_scenarios
from warehouse.formulas.targets import targets


def run_figures(runs: pd.DataFrame, k: Constants, key: str = "run_id") -> pd.DataFrame:
    """Rabbi et al.'s targets and Table 9, for each row of `int_indices`, known by its `key`."""
    needed = frame(targets(runs, k, k["replacement_tfr"], key))
    needed = needed.assign(figure="target", detail=needed["lever"], value=needed["required_value"])
    table = marriage_scenarios(runs, key).query("assumption == 'asfr_fixed' and ~is_current")
    table["detail"] = table["married_15_19_percent"].astype(int).astype(str) + "% married"
    shown = ["marital_fertility_15_19_per_1000", "tmfr", "cm", "tfr"]
    table = table.melt([key, "detail"], shown, var_name="figure")
    table["figure"] = "scenario_" + table["figure"].astype(str)
    return pd.concat([needed, table])[[key, "figure", "detail", "value"]]


def association_figures(points: pd.DataFrame) -> pd.DataFrame:
    """Islam's regressions, which have births per woman where the store has them per 1,000."""
    fits = associations(points.assign(y=points["y"] / 1000))
    table = fits.melt(["sample_id"], ["correlation", "intercept", "slope"], var_name="detail")
    return table.assign(figure="asfr_on_cpr")
