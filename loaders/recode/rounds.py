"""Split a file of one country into its surveys, and tell which survey each is."""

from datetime import date

import numpy as np
import pandas as pd

from loaders.errors import BadValue
from loaders.observations.batch import Draft
from loaders.observations.countries import DHS_CODE_BY_ISO3, find_country
from loaders.observations.options import Options
from loaders.observations.surveys import DHS_ID, Period
from loaders.recode.women import Women

_FIRST_YEAR = 1984
# Months to add to a local century month code. The Ethiopian calendar is 92 months behind, Vikram
# Samvat 681 ahead, and Solar Hijri 621 years and 3 months behind. Files count from the year 1900
# of their own calendar, or from its current century.
_MONTHS_BEHIND = {"ETH": (92,), "NPL": (-681, 519), "AFG": (255, 7455)}
# The pandemic stopped some fieldwork for nearly a year.
_LONGEST_PAUSE_MONTHS = 15


def _is_mixed(women: Women) -> bool:
    """Whether clusters or women of several surveys share their numbers."""
    frame = pd.DataFrame(
        {
            name: women.columns[name]
            for name in ("v001", "v002", "v003", "v008", "v011")
            if name in women.columns
        }
    )
    if "v001" not in frame:
        return False
    months = frame.groupby("v001")["v008"]
    if (months.max() - months.min() > 6).mean() > 0.25:
        return True
    is_named = {"v002", "v003"} <= set(frame)
    return is_named and frame.drop_duplicates().duplicated(["v001", "v002", "v003"]).mean() > 0.02


def split_rounds(women: Women, pause: int = _LONGEST_PAUSE_MONTHS) -> list[Women]:
    interviews = women.columns["v008"]
    months = np.unique(interviews)
    number = np.searchsorted(months[1:][np.diff(months) > pause], interviews, side="right")
    found = []
    for part in (women.only(number == n) for n in range(number.max() + 1)):
        if not _is_mixed(part):
            found.append(part)
        elif pause > 1:  # Surveys of successive years have only a short gap between them.
            found += split_rounds(part, 1)
        else:
            raise BadValue(
                "it pools surveys that its dates of interview do not tell apart: the same cluster "
                "or woman's number comes in each. Load each survey's own file."
            )
    return found


def _fieldwork(women: Women, iso3: str) -> Period:
    first, last = np.min(women.columns["v008"]), np.max(women.columns["v008"])
    local = _MONTHS_BEHIND.get(iso3, ())
    for months in (*local, 0) if women.is_in_local_calendar else (0, *local):
        start, end = (1900 + int(code + months - 1) // 12 for code in (first, last))
        if _FIRST_YEAR <= start <= end <= min(start + 5, date.today().year):
            return Period(start, end, women.survey_type)
    raise BadValue(
        f"the interview dates ({women.name('v008')}) are not those of one survey. "
        "State it with --survey."
    )


def identify(women: Women, draft: Draft, options: Options) -> str:
    """The survey's id."""
    country = options.country or women.country
    if not country and not DHS_ID.fullmatch(options.survey.upper()):
        raise BadValue("it names no known country. State it with --country.")
    if options.survey:
        stated = "" if women.survey_type == "DHS" else women.survey_type
        return draft.catalogue.survey(country, options.survey, survey_type=stated)
    iso3 = find_country(country)
    period = _fieldwork(women, women.country or iso3)
    survey_id = draft.catalogue.surveys.with_period(period, iso3, DHS_CODE_BY_ISO3.get(iso3))
    if women.survey_type == "DHS" and not DHS_ID.fullmatch(survey_id):
        women.warnings.append(
            f"the fieldwork of {period.label} does not tell the DHS id, so the survey is stored as "
            f"{survey_id}. State --survey to give the id."
        )
    return survey_id
