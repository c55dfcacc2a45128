"""What is known of surveys and subgroups, so that a new file joins the series already stored."""

from collections.abc import Iterable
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
from loaders.observations.surveys import DHS_ID, Survey, Surveys, parse_period
from loaders.observations.vocabulary import parse_age

DIMENSIONS = spellings(reference("dimensions"), "dimension")


class Population(NamedTuple):
    """A survey's national total or one of its subgroups. The first three fields identify it."""

    survey_id: str
    dimension: str
    subgroup: str
    parent: str | None = None
    level: int = 1
    position: int | None = None
    code: str | None = None


@cache
def _standard(iso3: str) -> dict[tuple[str, str], dict[str, str]]:
    """The standard subgroups of a country, by dimension and folded spelling."""
    return {
        (row["dimension"], spelling): row
        for row in reference("subgroups")
        if row["country_iso3"] in ("", iso3)
        for spelling in spellings([row], "subgroup")
    }


class Catalogue:
    def __init__(
        self,
        surveys: Iterable[Survey] = (),
        subgroups: Iterable[tuple[str, str, str, str | None]] = (),
    ) -> None:
        """`subgroups` are stored rows of country, dimension, subgroup and DHS code."""
        self.surveys = Surveys(surveys)
        for row in reference("surveys"):
            self.survey("", row["survey_id"], row["survey_label"])
        self._spellings: dict[tuple[str, str, str], str] = {}
        self.names_by_code: dict[tuple[str, str], str] = {}
        for iso3, dimension, subgroup, code in subgroups:
            self._spellings[iso3, dimension, subgroup.casefold()] = subgroup
            if code:
                self.names_by_code[iso3, code] = subgroup

    def survey(self, country_text: str, survey_text: str, label: str = "") -> str:
        """The id of a survey. A DHS id settles the country, unless the two contradict."""
        survey_id = survey_text.upper()
        if survey_id in self.surveys.by_id and not DHS_ID.fullmatch(survey_id):
            survey = self.surveys.by_id[survey_id]
            if could_name(country_text, survey.country_iso3):
                return survey_id
        if not (match := DHS_ID.fullmatch(survey_id)):
            iso3 = find_country(country_text)
            period = parse_period(survey_text)
            return self.surveys.with_period(period, iso3, DHS_CODE_BY_ISO3.get(iso3))
        iso3 = ISO3_BY_DHS_CODE.get(match[1]) or find_country(country_text)
        if not could_name(country_text, iso3):
            raise BadValue(
                f"{survey_id} is a survey of {country(iso3).country}, not {quoted(country_text)}."
            )
        parse_period(match[2])
        return self.surveys.with_id(survey_id, iso3, label)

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
            dimension = next((d for d, name in standard if name == fold(subgroup_text)), "total")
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
