"""Correlation and regression of fertility on contraceptive use."""

import pandas as pd
from scipy.special import betainc

from warehouse.formulas.columns import first_reason
from warehouse.formulas.frames import frame
from warehouse.formulas.regression import FEWEST_POINTS, least_squares


def associations(points: pd.DataFrame) -> pd.DataFrame:
    """One row for each `sample_id` among points `x` and `y`."""
    fits = least_squares(points["sample_id"], points["x"], points["y"]).reset_index()
    reason = first_reason(
        [
            (fits.n < FEWEST_POINTS, "There are fewer than three points."),
            (fits.slope.isna(), "Contraceptive use is constant."),
            (fits.correlation.isna(), "Fertility is constant."),
        ]
    )
    # The two-sided t test of a correlation, as an incomplete beta function.
    p_value = betainc((fits.n - 2) / 2, 0.5, 1 - fits.correlation**2)
    shown = fits[["sample_id", "n", "correlation", "intercept", "slope"]]
    return frame({**{str(k): v for k, v in shown.items()}, "p_value": p_value, "reason": reason})
