"""The surveys and subgroups of one file. What is stored already plays no part in reading it."""

import re
from functools import cache
from typing import NamedTuple

from loaders.errors import BadValue, quoted
from loaders.observations.countries import (
    DHS_CODE_BY_ISO3,
    ISO3_BY_DHS_CODE,
    could_name,
    country,
    find_country,
)
from loaders.observations.names import fold, reference, spellings
from loaders.observations.surveys import DHS_ID, ESTIMATE, Period, Survey, Surveys, parse_period
from loaders.observations.vocabulary import parse_age

DIMENSIONS = spellings(reference("dimensions"), "dimension")
STANDARD_LABELS = {row["survey_id"]: row["survey_label"] for row in reference("surveys")}


class Population(NamedTuple):
    """A survey's national total or one of its subgroups. The first three fields identify it."""

    survey_id: str
    dimension: str
    subgroup: str
    parent: str | None = None
    level: int = 1
    position: int | None = None
    code: str | None = None
    # Whether its survey's regions may be of several sets, which could not be told apart.
    may_overlap: bool = False


@cache
def _standard(iso3: str) -> dict[tuple[str, str], dict[str, str]]:
    """The standard subgroups of a country, by dimension and folded spelling."""
    return {
        (row["dimension"], spelling): row
        for row in reference("subgroups")
        if row["country_iso3"] in ("", iso3)
        for spelling in spellings([row], "subgroup")
    }


def standard_dimension(subgroup: str, iso3: str = "") -> str | None:
    """The dimension of a subgroup that every survey names alike, such as Urban."""
    return next((d for d, name in _standard(iso3) if name == fold(subgroup)), None)


def dhs_survey(survey_id: str, country_text: str = "") -> Survey:
    """All that a DHS id tells."""
    iso3 = ISO3_BY_DHS_CODE.get(survey_id[:2]) or find_country(country_text)
    if not could_name(country_text, iso3):
        raise BadValue(
            f"{survey_id} is a survey of {country(iso3).country}, not {quoted(country_text)}."
        )
    year = parse_period(survey_id[2:6]).first
    return Survey(survey_id, iso3, year, str(year), survey_id[6:])


STANDARD_SURVEYS = [
    dhs_survey(survey_id)._replace(survey_label=label)
    for survey_id, label in STANDARD_LABELS.items()
]


class Catalogue:
    def __init__(self) -> None:
        self.surveys = Surveys()
        # The labels that the file gives beside DHS ids.
        self.stated_labels: dict[str, str] = {}
        self.warnings: list[str] = []
        for survey in STANDARD_SURVEYS:
            self.surveys.keep(survey)
        self._spellings: dict[tuple[str, str, str], str] = {}

    def survey(
        self, country_text: str, survey_text: str, label: str = "", survey_type: str = ""
    ) -> str:
        """The id of a survey. A DHS id settles the country, unless the two contradict."""
        survey_id = survey_text.upper()
        if DHS_ID.fullmatch(survey_id):
            survey = dhs_survey(survey_id, country_text)
            if survey_type == ESTIMATE:
                return self.survey(survey.country_iso3, str(survey.survey_year), "", ESTIMATE)
            return self._labelled(survey, label)
        iso3 = find_country(country_text)
        known = self.surveys.by_id.get(survey_id)
        if known and known.country_iso3 == iso3 and survey_type != ESTIMATE:
            return survey_id
        if further := re.fullmatch(rf"{iso3}(\d{{4}}[A-Z]*)_\d+", survey_id):
            period = parse_period(further[1])
            survey = Survey(survey_id, iso3, period.first, period.label, period.survey_type)
            return self.surveys.keep(survey)
        period = parse_period(survey_id.removeprefix(iso3) or survey_text)
        period = Period(period.first, period.last, survey_type or period.survey_type)
        return self.surveys.with_period(period, iso3, DHS_CODE_BY_ISO3.get(iso3))

    def _labelled(self, survey: Survey, label: str) -> str:
        if label:
            period, standard = parse_period(label), STANDARD_LABELS.get(survey.survey_id)
            if not (
                parse_period(standard).holds(period) if standard else period.holds(survey.period)
            ):
                self.warnings.append(
                    f"The label {period.label} contradicts the id {survey.survey_id}, "
                    "and was ignored."
                )
            elif not standard and period.first < period.last:
                survey = survey._replace(survey_label=period.label)
                self.stated_labels[survey.survey_id] = period.label
        return self.surveys.keep(survey)

    def country_of(self, survey_id: str) -> str:
        return self.surveys.by_id[survey_id].country_iso3

    def subgroup(self, iso3: str, dimension: str, text: str) -> str:
        """A subgroup's one spelling: the standard one, else the first that was seen."""
        standard = _standard(iso3)
        if dimension == "age" and text[:1].isdigit():
            return parse_age(text) or "15-49"
        parts = [standard.get((dimension, fold(part))) for part in text.split("/")]
        if all(parts):
            return "/".join(part["subgroup"] for part in parts if part)
        return self._spellings.setdefault((iso3, dimension, text.casefold()), text)

    def population(self, survey_id: str, dimension_text: str, subgroup_text: str) -> Population:
        iso3 = self.country_of(survey_id)
        standard = _standard(iso3)
        dimension = DIMENSIONS.get(fold(dimension_text), dimension_text.lower())
        if ("total", fold(subgroup_text)) in standard or (
            not subgroup_text and dimension in ("", "total")
        ):
            return Population(survey_id, "total", "Total", position=1)
        if not subgroup_text:
            raise BadValue(f"The dimension {quoted(dimension_text)} has no subgroup.")
        if not dimension:
            dimension = standard_dimension(subgroup_text, iso3) or "total"
        if dimension == "total":
            raise BadValue(f"{quoted(subgroup_text)} needs a dimension, such as region.")
        row = standard.get((dimension, fold(subgroup_text)), {})
        return Population(
            survey_id,
            dimension,
            self.subgroup(iso3, dimension, subgroup_text),
            parent=row.get("parent") or None,
            position=int(row["position"]) if row.get("position") else None,
        )
