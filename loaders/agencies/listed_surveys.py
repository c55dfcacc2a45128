"""What the UN's lists of surveys share: every row is another survey, of any programme."""

import re
from collections import Counter

from loaders.observations.batch import Draft
from loaders.observations.countries import DHS_CODE_BY_ISO3
from loaders.observations.names import fold
from loaders.observations.surveys import ESTIMATE, MINOR_TYPES, Period, new_survey, survey_in_title

UN = "United Nations, Department of Economic and Social Affairs, Population Division."


def survey_type(programme: str, title: str) -> str:
    """The UN lists malaria, AIDS and special surveys under DHS. A national survey is NS."""
    name, of_title = re.sub(r"(?<=^MICS)\d$", "", programme.upper()), survey_in_title(title)[1]
    if name in ("DHS", "DHS-MICS"):
        if of_title in MINOR_TYPES:
            return of_title
        return "NS" if "mortality survey" in fold(title) and of_title != "DHS" else "DHS"
    if name == "MICS" and of_title == "DHS" and "mics" not in fold(title):
        return "DHS"
    if name == ESTIMATE.upper():
        return ESTIMATE
    return name if re.fullmatch("[A-Z]{3,8}", name) else "NS"


def is_of_a_part(note_on_country: str) -> bool:
    return fold(note_on_country).startswith("data pertain to")


class ListedSurveys:
    def __init__(self, draft: Draft) -> None:
        self._surveys, self._seen = draft.catalogue.surveys, Counter[str]()

    def add(self, iso3: str, period: Period) -> str:
        """The id of a survey of its own, even if another has the same years and type."""
        if period.survey_type == ESTIMATE:
            return self._surveys.with_period(period, iso3, None)
        survey = new_survey(period, iso3, DHS_CODE_BY_ISO3.get(iso3))
        self._seen[survey.survey_id] += 1
        if (number_in_year := self._seen[survey.survey_id]) > 1:
            further_id = f"{iso3}{period.first}{period.survey_type}_{number_in_year}"
            survey = survey._replace(survey_id=further_id, is_id_guessed=False)
        return self._surveys.keep_apart(survey)
