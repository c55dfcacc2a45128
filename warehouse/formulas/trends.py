"""The exponential trend of each series' TFR, and its projection."""

import numpy as np
import pandas as pd
from scipy.special import stdtrit

from warehouse.formulas.columns import Constants, first_reason
from warehouse.formulas.credibility import has_width, is_too_far
from warehouse.formulas.frames import frame, ranges, text
from warehouse.formulas.regression import FEWEST_POINTS, least_squares


def _fits(surveys: pd.DataFrame) -> pd.DataFrame:
    series, year = surveys["series_id"], surveys["survey_year"]
    fits = least_squares(series, year, surveys["tfr"].astype(float).transform(np.log))
    years = year.where(surveys["tfr"].notna()).groupby(series)
    return fits.assign(first_year=years.min(), last_year=years.max()).reset_index()


def _at_replacement_since(surveys: pd.DataFrame, k: Constants) -> pd.Series:
    """For each series, the first of the surveys at or below replacement with which it ends."""
    known = surveys.dropna(subset="tfr")
    series, year = known["series_id"], known["survey_year"]
    last_above = year.where(known["tfr"] > k["replacement_tfr"]).groupby(series).transform("max")
    return year.where(~(year <= last_above)).groupby(series).min()


def trends(surveys: pd.DataFrame, k: Constants) -> pd.DataFrame:
    """Least squares of ln TFR on the year, from `series_id`, `survey_year` and `tfr`."""
    fits = _fits(surveys)
    is_falling = fits.slope < -1e-12
    crossing = (np.log(k["replacement_tfr"]) - fits.intercept) / fits.slope
    since = fits.series_id.map(_at_replacement_since(surveys, k)).astype("Int32")
    reason = first_reason(
        [
            (fits.n == 0, "There is no observed TFR."),
            (fits.n < FEWEST_POINTS, "There are fewer than three surveys."),
            (since.notna(), "The last survey is at or below replacement."),
            (fits.correlation.isna(), "The TFR is constant."),
            (~is_falling, "The TFR is not falling."),
            (crossing <= fits.last_year, "The decline has left its trend."),
        ]
    )
    return frame(
        {
            "series_id": fits.series_id,
            "surveys": fits.n,
            "first_year": fits.first_year.astype("Int32"),
            "last_year": fits.last_year.astype("Int32"),
            "annual_rate": fits.slope,
            "intercept": fits.intercept,
            "r_squared": fits.correlation**2,
            "replacement_year": crossing.where(pd.isna(reason)),
            "reason": reason,
            "replacement_seen_year": since,
            "is_off_trend": (is_falling & since.isna() & (crossing <= fits.last_year)).to_numpy(),
        }
    )


def projections(surveys: pd.DataFrame, k: Constants) -> pd.DataFrame:
    """The trend in each year, with the interval in which a new survey's TFR would fall."""
    fits = _fits(surveys).dropna(subset="slope")
    fits["t"] = stdtrit(fits.n - 2, (1 + k["confidence"]) / 2)
    years = fits.last_year - fits.first_year + k["projection_years"] + 1
    row, place = ranges(years.to_numpy(int))
    fit = fits.iloc[row].reset_index(drop=True)
    year = (fit.first_year + place).astype("int32")
    centre = fit.intercept + fit.slope * year
    leverage = 1 / fit.n + (year - fit.mean_x) ** 2 / fit.sum_of_squares_x
    margin = fit.t * np.sqrt(fit.residual_variance * (1 + leverage))
    return frame(
        {
            "series_id": fit.series_id,
            "year": year,
            "tfr": np.exp(centre),
            "tfr_low": np.exp(centre - margin),
            "tfr_high": np.exp(centre + margin),
            "is_projected": year > fit.last_year,
        }
    )


def credible_trends(surveys: pd.DataFrame, k: Constants) -> pd.DataFrame:
    """`trends`, with no year of replacement that is far off or that follows a rise."""
    table = trends(surveys, k)
    by_series = surveys.dropna(subset="tfr").sort_values("survey_year").groupby("series_id")["tfr"]
    last_change = by_series.diff().groupby(surveys["series_id"]).last()
    has_year = table.replacement_year.notna()
    reason = first_reason(
        [
            (has_year & (table.series_id.map(last_change) > 0), "The last step was a rise."),
            (
                is_too_far(table.replacement_year, table.last_year.astype(float), k),
                f"It is more than {k['longest_replacement_years']:g} years away.",
            ),
        ]
    )
    is_kept = pd.isna(reason)
    return table.assign(
        replacement_year=table.replacement_year.where(is_kept),
        reason=text(table.reason.astype(object).where(is_kept, reason)),
    )


def credible_projections(surveys: pd.DataFrame, k: Constants) -> pd.DataFrame:
    """`projections`, with no interval from a fit that has no residual."""
    table = projections(surveys, k)
    table.loc[~has_width(table.tfr_low, table.tfr_high), ["tfr_low", "tfr_high"]] = np.nan
    return table
