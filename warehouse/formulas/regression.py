"""Least squares within many groups at once."""

import numpy as np
import pandas as pd

FEWEST_POINTS = 3


def least_squares(group: pd.Series, x: pd.Series, y: pd.Series) -> pd.DataFrame:
    """A line for each group, indexed by it. A point with no y is left out.

    The line is NaN with fewer than three points or a constant x, and so is the correlation with
    a constant y.
    """
    points = pd.DataFrame({"x": x.where(y.notna()), "y": y}, dtype=float)
    grouped = points.groupby(group)
    # Testing the range is exact, where a sum of squares would leave dust.
    varies = grouped.transform("max") > grouped.transform("min")
    centred = (points - grouped.transform("mean")).where(varies, 0)
    products = {"xx": centred.x**2, "xy": centred.x * centred.y, "yy": centred.y**2}
    sums = pd.DataFrame(products).groupby(group).sum()
    n, means = grouped["y"].count(), grouped.mean()
    xx = sums.xx.where((n >= FEWEST_POINTS) & (sums.xx > 0))
    slope = sums.xy / xx
    return pd.DataFrame(
        {
            "n": n.astype("int32"),
            "slope": slope,
            "intercept": means.y - slope * means.x,
            "correlation": (sums.xy / np.sqrt(xx * sums.yy.where(sums.yy > 0))).clip(-1, 1),
            "residual_variance": (sums.yy - slope * sums.xy).clip(lower=0) / (n - 2),
            "mean_x": means.x,
            "sum_of_squares_x": xx,
        }
    )
