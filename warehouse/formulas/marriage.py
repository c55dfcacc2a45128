"""Fertility at other proportions married at 15-19, under two assumptions."""

import numpy as np
import pandas as pd

from warehouse.formulas.columns import can, first_reason, floats
from warehouse.formulas.frames import frame, ranges, text

# The columns of `int_indices` that `marriage_scenarios` reads.
INPUTS = [
    "population_id",
    "method",
    "uses_marriage_by_age",
    "tfr_observed",
    "tfr_predicted",
    "cm",
    "tmfr",
    "tmfr_20_49",
    "married_15_19_percent",
    "fertility_15_19",
    "tfr_from_schedule",
]
_ASSUMPTIONS = ["asfr_fixed", "marital_fertility_fixed"]
_SUBGROUP_STEP = 5


def marriage_scenarios(runs: pd.DataFrame, key: str = "population_id") -> pd.DataFrame:
    """For each row of `int_indices`: today's percent married, and the round percents below it.

    Nations get every whole percent, and subgroups every fifth.
    """
    today = floats(runs, "married_15_19_percent")
    needed = runs[["cm", "tmfr_20_49", "tfr_from_schedule", "tfr_observed"]]
    reason = first_reason(
        [
            (~can(runs, "uses_marriage_by_age"), "This method does not use marriage by age."),
            (
                needed.isna().any(axis=1) | np.isnan(today),
                "It needs fertility and marriage by age.",
            ),
            (today <= 0, "No woman of 15-19 is married."),
        ]
    )
    is_possible = pd.isna(reason)
    step = np.where(runs["dimension"] == "total", 1, _SUBGROUP_STEP)
    below = np.where(is_possible, np.ceil(np.round(today / step, 9)) - 1, 0).astype(int)
    row, place = ranges(below + 1)

    def column(name: str) -> np.ndarray:
        return np.where(is_possible[row], floats(runs, name)[row], np.nan)

    current = column("married_15_19_percent")
    married = np.where(place == 0, np.round(current, 9), (below[row] + 1 - place) * step[row])
    births, cm, observed = column("fertility_15_19"), column("cm"), column("tfr_observed")

    # Rabbi et al., Table 9: the same births among fewer wives, so marital fertility rises.
    raised = births / (married / 100)
    raised_tmfr = column("tmfr_20_49") + 5 * raised
    raised_cm = observed / raised_tmfr
    predicted = column("tfr_predicted") * raised_cm / cm
    # The same marital fertility among fewer wives, so births fall.
    ratio = 1 - 5 * births * (1 - married / current) / column("tfr_from_schedule")

    reasons = text(reason).add_categories(["The predicted TFR is unknown."]).take(np.tile(row, 2))
    reasons[: len(row)][is_possible[row] & np.isnan(predicted)] = "The predicted TFR is unknown."
    return frame(
        {
            key: np.tile(runs[key].to_numpy()[row], 2),
            "method": text(runs["method"]).take(np.tile(row, 2)),
            "assumption": text(_ASSUMPTIONS).repeat(len(row)),
            "married_15_19_percent": np.tile(married, 2),
            "is_current": np.tile(place == 0, 2),
            "marital_fertility_15_19_per_1000": 1000 * np.r_[raised, births / (current / 100)],
            "tmfr": np.r_[raised_tmfr, column("tmfr")],
            "cm": np.r_[raised_cm, cm * ratio],
            "tfr": np.r_[predicted, observed * ratio],
            "reason": reasons,
        }
    )
