"""The phase of the transition (Alkema et al. 2011) and the stalls between consecutive surveys."""

import numpy as np
import pandas as pd
from scipy.special import ndtri

from warehouse.formulas.columns import Constants
from warehouse.formulas.frames import frame


def _phases(surveys: pd.DataFrame, k: Constants) -> np.ndarray:
    """The phase of the interval that starts at each survey."""
    series, year, tfr = surveys["series_id"], surveys["survey_year"], surveys["tfr"]
    grouped = tfr.groupby(series)
    before, after = grouped.shift(1), grouped.shift(-1)
    # The transition starts at the last peak near the highest TFR, unless that peak is so low
    # that it must have started before the first survey.
    is_peak = ~(before > tfr) & ~(after > tfr)
    is_peak &= tfr > grouped.transform("max") - k["transition_peak_margin"]
    last_peak = year.where(is_peak).groupby(series).transform("max")
    start = year.where((year == last_peak) & (tfr > k["transition_peak_tfr"]))
    # It is over at the middle of the first two rises in a row at low fertility.
    end = year.where((before < tfr) & (tfr < after) & (after < k["recovery_tfr"]))
    is_before = year < start.groupby(series).transform("max")
    is_after = year >= end.groupby(series).transform("min")
    return np.select([is_before, is_after], ["I", "III"], "II").astype(object)


def stalls(surveys: pd.DataFrame, k: Constants) -> pd.DataFrame:
    """One row for each pair of consecutive surveys with a TFR."""
    surveys = surveys.dropna(subset="tfr").sort_values(["series_id", "survey_year"])
    following = surveys.groupby("series_id").shift(-1)
    has_next = following["tfr"].notna()
    phase = _phases(surveys, k)[has_next]
    start, end = surveys[has_next], following[has_next]
    change = end["tfr"] - start["tfr"]
    annual = change / (end["survey_year"] - start["survey_year"])
    error = (start["tfr_se"].astype(float) ** 2 + end["tfr_se"].astype(float) ** 2) ** 0.5
    is_significant = change.abs() > ndtri((1 + k["confidence"]) / 2) * error
    return frame(
        {
            "series_id": start["series_id"],
            "from_year": start["survey_year"],
            "to_year": end["survey_year"].astype("int32"),
            "from_survey_id": start["survey_id"],
            "to_survey_id": end["survey_id"],
            "from_tfr": start["tfr"],
            "to_tfr": end["tfr"],
            "annual_change": annual,
            "phase": phase,
            "is_stall": (phase == "II")
            & (end["tfr"] > k["replacement_tfr"])
            & (annual.round(9) > -k["stall_decline_per_year"]),
            "change_se": error,
            "is_significant": is_significant.astype("boolean").where(error.notna()),
        }
    )
