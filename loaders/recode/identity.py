"""Which survey a recode file holds. `v000` gives the country, and the interview dates the years."""

from datetime import date

import numpy as np

from loaders.errors import BadValue
from loaders.observations.batch import Draft
from loaders.observations.countries import DHS_CODE_BY_ISO3, ISO3_BY_DHS_CODE, find_country
from loaders.observations.options import Options
from loaders.observations.surveys import DHS_ID, Period
from loaders.recode.file import Recode

_FIRST_YEAR = 1984
# Months to add to a local century month code. The Ethiopian calendar is 92 months behind, Vikram
# Samvat 681 ahead, and Solar Hijri 621 years and 3 months behind. Files count from the year 1900
# of their own calendar, or from its current century.
_MONTHS_BEHIND = {"ET": (92,), "NP": (-681, 519), "AF": (255, 7455)}


def _fieldwork(recode: Recode) -> Period:
    first, last = np.min(recode.columns["v008"]), np.max(recode.columns["v008"])
    for months in (*_MONTHS_BEHIND.get(recode.country_code, ()), 0):
        start, end = (1900 + int(code + months - 1) // 12 for code in (first, last))
        if _FIRST_YEAR <= start <= end <= min(start + 5, date.today().year):
            return Period(start, end, "DHS")
    raise BadValue(
        "the interview dates (v008) are not those of one survey. State it with --survey."
    )


def identify(recode: Recode, draft: Draft, options: Options) -> str:
    """The survey's id."""
    country = options.country or ISO3_BY_DHS_CODE.get(recode.country_code, "")
    if not country and not DHS_ID.fullmatch(options.survey.upper()):
        raise BadValue(
            f"v000 names no known country ({recode.country_code!r}). State it with --country."
        )
    if options.survey:
        return draft.catalogue.survey(country, options.survey)
    iso3, period = find_country(country), _fieldwork(recode)
    survey_id = draft.catalogue.surveys.with_period(period, iso3, DHS_CODE_BY_ISO3.get(iso3))
    if not DHS_ID.fullmatch(survey_id):
        draft.warnings.append(
            f"{draft.name}: the fieldwork of {period.label} does not tell the DHS id, so the "
            f"survey is stored as {survey_id}. State --survey to give the id."
        )
    return survey_id
