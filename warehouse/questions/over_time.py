"""Several countries over time, for any figure of `analytics.country_years`."""

from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import TYPE_CHECKING, NamedTuple

from loaders.errors import BadValue, WarehouseError, quoted, suggestion
from loaders.observations.names import listed
from warehouse.database.reading import Database, Row
from warehouse.questions.citations import citations
from warehouse.questions.parts import DETERMINANTS
from warehouse.questions.places import stored_country
from warehouse.questions.selection import select
from warehouse.render.answer import Answer, View
from warehouse.render.table import Table, key_to_marks, marked
from warehouse.render.topics import limit

if TYPE_CHECKING:
    from warehouse.render.charts.style import Figure


class Indicator(NamedTuple):
    """A row of `analytics.indicators`."""

    indicator: str
    label: str
    unit: str
    decimals: int

    def number(self, value: float) -> str:
        return f"{value:.{self.decimals}f}"

    def text(self, value: float) -> str:
        return self.number(value) + ("%" if self.indicator.endswith("_percent") else "")


class Year(NamedTuple):
    """A year between surveys has no `survey_id`."""

    country_iso3: str
    country: str
    world_region: str | None
    year: int
    is_survey_year: bool
    survey_id: str | None
    survey_label: str | None
    value: float
    evidence: str | None
    population_id: int | None

    @property
    def kind(self) -> str:
        """Only 'survey' is a survey's own figure."""
        if not self.survey_id:
            return "interpolated"
        return self.evidence if self.evidence in ("linked", "estimate") else "survey"


class Course(NamedTuple):
    indicator: Indicator
    years: list[Year]

    @property
    def surveys(self) -> dict[str, list[Year]]:
        """By country."""
        own = (year for year in self.years if year.survey_id)
        return {name: list(years) for name, years in groupby(own, lambda year: year.country)}


def indicators(database: Database) -> dict[str, Indicator]:
    known = database.records(
        Indicator, f"select {', '.join(Indicator._fields)} from analytics.indicators"
    )
    # A name goes into queries, and the file may have come from anyone.
    return {one.indicator: one for one in known if one.indicator.isidentifier()}


def _rows(course: Course) -> list[Row]:
    """The figure goes under its own name."""
    name, label, unit, decimals = course.indicator
    return [
        dict(zip(Year._fields[:7], year, strict=False))
        | {"measure": name, name: year.value}
        | {"evidence": year.evidence, "population_id": year.population_id}
        | {"label": label, "unit": unit, "decimals": decimals}
        for year in course.years
    ]


def _of_rows(rows: list[Row]) -> Course:
    indicator = Indicator(*(rows[0][key] for key in ("measure", *Indicator._fields[1:])))
    keys = [indicator.indicator if key == "value" else key for key in Year._fields]
    return Course(indicator, [Year(*(row[key] for key in keys)) for row in rows])


def _tables(course: Course, is_short: bool) -> Iterator[Table]:
    """The surveys alone. The rows also have the years between them."""
    indicator = course.indicator
    figures = {
        country: {one.year: marked(indicator.number(one.value), one.evidence) for one in surveys}
        for country, surveys in course.surveys.items()
    }
    years = sorted({year for own in figures.values() for year in own})
    cells = [[str(year), *(own.get(year, "") for own in figures.values())] for year in years]
    key = key_to_marks(cell for row in cells for cell in row)
    yield Table(f"{indicator.label} ({indicator.unit.lower()})", ["Year", *figures], cells, key)


def _figure(course: Course) -> "Figure":
    from warehouse.render.charts import marks
    from warehouse.render.charts.style import Figure, named

    _, label, unit, _ = course.indicator
    points = [
        {"Country": one.country, "Year": one.year, label: one.value, "Evidence": one.evidence}
        | {"_hollow": one.evidence in ("linked", "estimate")}
        for one in course.years
        if one.survey_id
    ]
    notes = ""
    if any(point.get("_hollow") for point in points):
        notes = "A hollow point is linked or estimated, and not the survey's own figure"
    points = named(points, "Country")
    return Figure(label, points, marks.lines(points, label, unit), marks=notes)


VIEW = View[Course]("over_time", _rows, _of_rows, _tables, _figure)


def _finding(course: Course) -> str:
    indicator, sentences = course.indicator, list[str]()
    for country, own in course.surveys.items():
        first, last = (f"{indicator.text(y.value)} in {y.survey_label}" for y in (own[0], own[-1]))
        went = f"went from {first} to {last}" if own[1:] else f"was {last}"
        sentences.append(f"In {country} {'it' if sentences else indicator.label.lower()} {went}.")
    return " ".join(sentences)


def read_years(database: Database, measure: str, codes: Sequence[str]) -> list[Year]:
    """`measure` is a key of `indicators`."""
    evidence = f"{measure}_evidence" if measure in DETERMINANTS else "null"
    return database.records(
        Year,
        f"""select years.country_iso3, years.country, years.world_region, year, is_survey_year,
            surveys.survey_id, surveys.survey_label, years.{measure} as value,
            {evidence} as evidence, population_id
        from analytics.country_years as years
        left join analytics.survey_indicators as surveys
            on is_survey_year and years.survey_id = surveys.survey_id
            and surveys.{measure} is not null and {evidence} is distinct from 'assumed'
        left join questions.described_populations as nations
            on surveys.survey_id = nations.survey_id and is_merged and dimension = 'total'
        where years.{measure} is not null and list_contains($codes, years.country_iso3)
        order by list_position($codes, years.country_iso3), year""",
        codes=codes,
    )


def countries(database: Database, names: Sequence[str], measure: str) -> Answer[Course]:
    known = indicators(database)
    if measure not in known:
        hint = suggestion(measure, list(known)) or f" There are: {', '.join(known)}."
        raise BadValue(f"There is no yearly figure {quoted(measure)}.{hint}")
    wanted = list(dict.fromkeys(stored_country(database, name) for name in names))
    years = read_years(database, measure, [country.iso3 for country in wanted])
    shown = {year.country_iso3 for year in years}
    lacking = listed(country.name for country in wanted if country.iso3 not in shown)
    if not years:
        raise WarehouseError(f"No survey of {lacking} has {measure}. `warehouse fetch` may get it.")
    caveats: list[str] = ["Years between surveys lie on a straight line."]
    if lacking:
        caveats.append(limit(f"No survey of {lacking} has this figure."))
    if len(shown) > 1 and measure in (*DETERMINANTS, "tfr_predicted"):
        caveats.append(
            limit("Countries may reach an index by different routes: compare its change.")
        )
    if measure == "tfr_predicted":
        caveats.append(limit("A prediction drops in the year from which abortion is known."))
    caveats += citations(database, filter(None, (y.population_id for y in years)), caveats=False)
    course = Course(known[measure], years)
    title = f"{listed(year.country for year in years)} (source {select(database).merged.source})"
    return Answer(course, VIEW, title, [_finding(course)], caveats, database.warnings)
