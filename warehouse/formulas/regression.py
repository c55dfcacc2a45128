"""Least squares within many groups at once, by DuckDB's own aggregates."""

import duckdb
import pandas as pd

FEWEST_POINTS = 3
# Test for a constant by its range, which has no floating-point error.
_FITS = f"""
    select label, count(y)::integer as n,
        if(n >= {FEWEST_POINTS} and max(x) > min(x), regr_sxx(y, x), null) as sum_of_squares_x,
        if(max(y) > min(y), regr_syy(y, x), 0) as sum_of_squares_y,
        case when sum_of_squares_x > 0 then if(sum_of_squares_y > 0, regr_slope(y, x), 0) end
            as slope,
        avg(y) - slope * avg(x) as intercept,
        if(slope is not null and sum_of_squares_y > 0, corr(y, x), null) as correlation,
        (sum_of_squares_y - slope * slope * sum_of_squares_x) / (n - 2) as residual_variance,
        avg(x) as mean_x
    from points where label is not null group by label order by label
"""
_RESULTS = ["n", "slope", "intercept", "correlation", "residual_variance", "mean_x"]


def least_squares(group: pd.Series, x: pd.Series, y: pd.Series) -> pd.DataFrame:
    """A line for each group, indexed by it. A point with no y is left out.

    The line is NaN with fewer than three points or a constant x, and so is the correlation with
    a constant y.
    """
    points = pd.DataFrame({"x": x.where(y.notna()), "y": y}, dtype=float).assign(label=group)
    # Sum on one thread, so that the result is deterministic.
    with duckdb.connect(config={"threads": 1}) as connection:
        fits: pd.DataFrame = connection.register("points", points).sql(_FITS).df()
    fits["correlation"] = fits["correlation"].clip(-1, 1)
    fits["residual_variance"] = fits["residual_variance"].clip(lower=0)
    fits.index = pd.Index(fits["label"]).rename(group.name)
    return fits[[*_RESULTS, "sum_of_squares_x"]]
