"""Turn the names in a request into the populations that it is about."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from loaders.errors import BadValue, quoted, suggestion
from loaders.observations.names import fold, listed, reference, spellings
from loaders.observations.surveys import Period, parse_period
from warehouse.database.reading import Database
from warehouse.questions.places import Country, stored_country


@dataclass(frozen=True)
class Population:
    """A survey's nation or one of its subgroups, in one source."""

    population_id: int
    source: str
    country_iso3: str
    country: str
    dimension: str
    subgroup: str
    sort_order: int
    survey_id: str
    survey_year: int
    survey_label: str

    @property
    def is_nation(self) -> bool:
        return self.dimension == "total"

    @property
    def label(self) -> str:
        return self.survey_label if self.is_nation else f"{self.subgroup} {self.survey_label}"


class Scope(NamedTuple):
    """The populations that a question is about. None stands for any."""

    country: Country
    dimension: str = "total"
    subgroup: str | None = None
    surveys: list[str] | None = None

    @property
    def series(self) -> dict[str, object]:
        """The parameters of `IN_SERIES`."""
        return {"iso3": self.country.iso3, "dimension": self.dimension, "subgroup": self.subgroup}

    @property
    def parameters(self) -> dict[str, object]:
        """The parameters of `IN_SCOPE`."""
        return self.series | {"surveys": self.surveys}

    def heading(self, source: str, method: str = "") -> str:
        by = "" if self.dimension == "total" else f" by {self.dimension}"
        how = f", method {method}" if method else ""
        return f"{self.country.name}{by} (source {source}{how})"


def among(keys: str, survey_id: str) -> str:
    """SQL that says whether a row's survey is among those that `find_surveys` gave."""
    return f"coalesce(list_contains({keys}::text[], source || ' ' || {survey_id}), true)"


IN_SERIES = """country_iso3 = $iso3 and dimension = $dimension
    and subgroup = coalesce($subgroup, subgroup)"""
IN_SCOPE = f"{IN_SERIES} and {among('$surveys', 'survey_id')}"


def one_of(text: str, known: Sequence[str], what: str, aliases: dict[str, str]) -> str:
    folded = {fold(name): name for name in known}
    found = text if text in known else folded.get(fold(aliases.get(fold(text), text)))
    if found is None:
        hint = suggestion(text, known) or f" There are: {', '.join(known)}."
        raise BadValue(f"There is no {what} {quoted(text)}.{hint}")
    return found


def find_dimension(database: Database, country: Country, text: str | None) -> str:
    known = database.column(
        "select distinct dimension from populations where country_iso3 = $iso3 order by 1",
        iso3=country.iso3,
    )
    if text is None and "total" not in known:
        raise BadValue(f"{country.name} has no national figures. Try --by {known[0]}.")
    if text and known == ["total"] and fold(text) != "total":
        raise BadValue(
            f"No subgroup of {country.name} is loaded. `warehouse fetch {country.iso3}` gets the "
            "DHS Program's."
        )
    aliases = spellings(reference("dimensions"), "dimension")
    return one_of(text or "total", known, f"dimension for {country.name} called", aliases)


def find_subgroup(
    database: Database, country: Country, text: str, by: str | None
) -> tuple[str, str]:
    """The dimension and the stored name of a subgroup."""
    known = database.tuples(
        """select distinct dimension, subgroup from populations
        where country_iso3 = $iso3 and dimension = coalesce($dimension, dimension) order by all""",
        iso3=country.iso3,
        dimension=by and find_dimension(database, country, by),
    )
    standard = [r for r in reference("subgroups") if r["country_iso3"] in ("", country.iso3)]
    names = [subgroup for _, subgroup in known]
    name = one_of(text, names, "subgroup", spellings(standard, "subgroup"))
    dimensions = [dimension for dimension, subgroup in known if subgroup == name]
    if len(dimensions) > 1:
        raise BadValue(f"{name} is a subgroup of {' and '.join(dimensions)}. Choose with --by.")
    return dimensions[0], name


def find_scope(
    database: Database,
    country: str,
    by: str | None,
    subgroup: str | None = None,
    survey: str | int | None = None,
) -> Scope:
    found = stored_country(database, country)
    if subgroup:
        dimension, subgroup = find_subgroup(database, found, subgroup, by)
    else:
        dimension = find_dimension(database, found, by)
    return Scope(found, dimension, subgroup, find_surveys(database, found, survey))


class _KnownSurvey(NamedTuple):
    source: str
    survey_id: str
    survey_year: int
    survey_label: str
    survey_type: str | None
    # The fullest label that any source gives it.
    fieldwork: str

    def could_be(self, asked: Period) -> bool:
        is_of_type = asked.survey_type in ("", self.survey_type or asked.survey_type)
        return is_of_type and parse_period(self.fieldwork.split()[0]).overlaps(asked)


def find_surveys(database: Database, country: Country, text: str | int | None) -> list[str] | None:
    """The surveys that a year, a label or an id can mean, as 'source id'. None stands for any.

    Each source gives its closest, so that one source's years do not hide another's surveys.
    """
    if text is None:
        return None
    known = database.records(
        _KnownSurvey,
        """select distinct source, survey_id, survey_year, populations.survey_label, survey_type,
            surveys.survey_label as fieldwork
        from populations join surveys using (survey_id, country_iso3, survey_year)
        where country_iso3 = $iso3 order by survey_year, survey_id, source""",
        iso3=country.iso3,
    )
    typed = str(text).upper()
    found = [survey for survey in known if survey.survey_id == typed]
    if " " in typed:  # A label that tells two surveys of one year apart, such as '2014 PMA (2)'.
        found = [survey for survey in known if typed in (survey.survey_label, survey.fieldwork)]
    if not found and not typed[:2].isalpha():
        asked = parse_period(str(text))
        overlapping = [survey for survey in known if survey.could_be(asked)]
        exact = [s for s in overlapping if asked.label in (s.survey_label, str(s.survey_year))]
        settled = {survey.source for survey in exact}
        found = exact + [survey for survey in overlapping if survey.source not in settled]
    if not found:
        labels = listed((survey.survey_label for survey in known), 20)
        raise BadValue(f"{country.name} has no survey {text}. There are: {labels}.")
    return [f"{survey.source} {survey.survey_id}" for survey in found]


def constants(database: Database) -> dict[str, float]:
    return dict(database.tuples("select constant, value from constants"))
