"""What a report is about, and what all its chapters draw on."""

from typing import NamedTuple

from loaders.observations.names import listed
from warehouse.database.reading import Database
from warehouse.questions.citations import citations
from warehouse.questions.over_time import Indicator, Year, indicators, read_years
from warehouse.questions.places import Country
from warehouse.questions.scope import Scope
from warehouse.questions.selection import Choice, Selection, select
from warehouse.render.answer import Listing, listing
from warehouse.reports.panels import Panels

_SURVEY_NAMES = {"DHS": "Demographic and Health Surveys", "MICS": "UNICEF's MICS surveys"}


class Subject(NamedTuple):
    database: Database
    country: Country
    panels: Panels
    selection: Selection
    indicators: dict[str, Indicator]
    # The words that go with a panel that is drawn straight from `analytics`.
    cited: Listing

    @property
    def scope(self) -> Scope:
        return Scope(self.country)

    def surveyed(self, indicator: str) -> list[Year]:
        """The surveys of the country's series that have a figure, from the earliest."""
        years = read_years(self.database, indicator, [self.country.iso3])
        return [year for year in years if year.survey_id]


def _origin(survey_types: list[str | None]) -> str:
    names = [_SURVEY_NAMES[kind] for kind in survey_types if kind in _SURVEY_NAMES]
    if len(names) < len(survey_types):
        names.append("others" if names else "national surveys")
    return listed(names) or "as cited"


def find_subject(
    database: Database, country: Country, source: str | None, method: str | None
) -> Subject:
    selection = select(database, source, method)
    if not selection.is_default:
        known = database.records(
            Choice,
            """select distinct source, method from questions.rankings
            where country_iso3 = $iso3 order by all""",
            iso3=country.iso3,
        )
        selection.fitting(known, f"indices or a TFR for {country.name}")
    surveys = database.tuples(
        """select population_id, survey_type from questions.described_populations
        where is_merged and country_iso3 = $iso3 and dimension = 'total' and is_in_series
        order by survey_year desc""",
        iso3=country.iso3,
    )
    cited = listing(
        [],
        Scope(country).heading(selection.merged.source),
        caveats=citations(database, (population for population, _ in surveys), caveats=False),
    )
    panels = Panels(_origin([kind for _, kind in surveys]))
    return Subject(database, country, panels, selection, indicators(database), cited)
