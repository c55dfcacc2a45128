"""How fast an area's fertility changed in each decade, by cause, and one country's beside it."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import groupby
from typing import TYPE_CHECKING, NamedTuple

from loaders.errors import WarehouseError
from loaders.observations.names import listed
from warehouse.database.reading import Database
from warehouse.questions.citations import citations
from warehouse.questions.parts import CAUSES, Component, Part, Split, explanation
from warehouse.questions.places import area_name, stored_country
from warehouse.questions.wording import NEGLIGIBLE, signed
from warehouse.render.answer import Answer, View
from warehouse.render.records import as_rows, reader
from warehouse.render.table import INTERVAL_WIDTH, NOT_KNOWN, Column, Table, margin, tabulate
from warehouse.render.topics import Topic, advice, detail, limit

if TYPE_CHECKING:
    from warehouse.render.charts.style import Figure

FETCH_ALL = "warehouse fetch --all --national"


@dataclass(frozen=True)
class Pace:
    """One component's part of an area's change, in births per woman in ten years."""

    area: str
    decade: int
    component: str
    births_per_decade: float
    standard_error: float
    countries: int
    # Their share of the women of the area's DHS countries.
    women_percent: float | None
    country: str | None
    # Null unless the country has steps in that decade that know the area's components.
    country_births_per_decade: float | None

    @property
    def part(self) -> Part:
        return Part(Component(self.component), self.births_per_decade, self.standard_error)


Decade = dict[Component, Pace]


class Coverage(NamedTuple):
    """How much of an area's DHS countries is loaded."""

    loaded: int
    countries: int
    women_percent: float

    def sentence(self, area: str) -> str:
        whose = "the" if area == "All countries" else f"{area}'s"
        said = (
            f"{self.loaded} of {whose} {self.countries} DHS countries "
            f"{'is' if self.loaded == 1 else 'are'} loaded, "
            f"with {self.women_percent:.0f}% of their women"
        )
        if self.loaded < self.countries:
            return advice(f"{said}. To get the rest", FETCH_ALL, Topic.LIMIT)
        return limit(f"{said}.")


def coverage(database: Database, area: str) -> Coverage:
    [found] = database.records(
        Coverage,
        """select count(*) filter (is_loaded) as loaded, count(*) as countries,
            coalesce(100 * sum(women_thousands) filter (is_loaded) / sum(women_thousands), 0)
                as women_percent
        from questions.area_members where area = $area and women_thousands is not null""",
        area=area,
    )
    return found


def read_paces(database: Database, area: str, iso3: str | None, name: str | None) -> list[Pace]:
    return database.records(
        Pace,
        """with members as (
            select country_iso3, 100 * women_thousands / sum(women_thousands) over () as percent
            from questions.area_members where area = $area
        )
        select area, decade, component, min(births_per_decade) as births_per_decade,
            min(standard_error) as standard_error, min(countries) as countries,
            sum(percent) as women_percent, $name::text as country,
            max(country_births_per_decade) filter (country_iso3 = $iso3::text)
                as country_births_per_decade
        from questions.area_paces join members using (country_iso3) where area = $area
        group by area, decade, component order by decade, list_position($order, component)""",
        area=area,
        iso3=iso3,
        name=name,
        order=list(map(str, Component)),
    )


def _decades(paces: Sequence[Pace]) -> list[Decade]:
    by_decade = groupby(paces, lambda pace: pace.decade)
    return [{Component(pace.component): pace for pace in own} for _, own in by_decade]


def _any(decade: Decade) -> Pace:
    return next(iter(decade.values()))


def _pace(births: float) -> str:
    if abs(births) < NEGLIGIBLE:
        return "did not change"
    return f"{'fell' if births < 0 else 'rose'} by {abs(births):.2f} births a decade"


def fullest(paces: Sequence[Pace]) -> Decade:
    """The decade to speak of: the country's own if it has any, with the most countries."""
    return max(
        _decades(paces),
        key=lambda d: (
            _any(d).country_births_per_decade is not None,
            _any(d).countries,
            _any(d).decade,
        ),
    )


def _findings(paces: Sequence[Pace]) -> list[str]:
    decade = fullest(paces)
    total = decade[Component.TOTAL]
    causes = [pace.part for name, pace in decade.items() if name in CAUSES]
    split = Split(total.part, causes, decade[Component.UNEXPLAINED].part)
    where = "" if total.area == "All countries" else f" of {total.area}"
    women = (
        f", with {total.women_percent:.0f}% of its women" if total.women_percent and where else ""
    )
    findings = [
        f"In the {total.decade}s, in {total.countries} countries{where}{women}, the TFR "
        f"{_pace(total.births_per_decade)}. {explanation(split, 'change')}"
    ]
    if total.country and total.country_births_per_decade is not None:
        own = listed(
            f"{name} {signed(pace.country_births_per_decade or 0)}"
            for name, pace in decade.items()
            if name is not Component.TOTAL
        )
        findings.append(f"In {total.country} it {_pace(total.country_births_per_decade)}: {own}.")
    elif total.country:
        findings.append(f"{total.country} has no steps that know the same indices.")
    return findings


class _Line(NamedTuple):
    decade: Decade
    # 'area', its 'margin', or the 'country'.
    kind: str


def _cell(name: Component, line: _Line) -> str:
    if (pace := line.decade.get(name)) is None:
        return "" if line.kind == "margin" else NOT_KNOWN
    if line.kind == "margin":
        return margin(pace.standard_error)
    return signed(
        (pace.births_per_decade if line.kind == "area" else pace.country_births_per_decade) or 0
    )


def _who(line: _Line) -> str:
    pace = _any(line.decade)
    return {"area": f"{pace.countries} countries", "country": pace.country or ""}.get(line.kind, "")


def _tables(paces: list[Pace], is_short: bool) -> Iterator[Table]:
    lines = []
    for decade in _decades(paces)[-4 if is_short else 0 :]:
        lines += [_Line(decade, "area"), _Line(decade, "margin")]
        if _any(decade).country_births_per_decade is not None:
            lines.append(_Line(decade, "country"))
    columns: list[Column[_Line]] = [
        Column(
            "Decade", lambda line: f"{_any(line.decade).decade}s" if line.kind == "area" else ""
        ),
        Column("Of", _who),
        *(Column(name.short_label, partial(_cell, name)) for name in Component),
    ]
    yield tabulate("Change in births per woman in ten years, with 95% margins", columns, lines)


def _figure(paces: list[Pace]) -> "Figure":
    from warehouse.render.charts import marks
    from warehouse.render.charts.bars import bounds, notes_on, parted
    from warehouse.render.charts.style import Figure, named

    field = "Births a decade"
    dots = []
    for pace in paces:
        if pace.component != Component.TOTAL:
            part = {"Part": Component(pace.component).label}
            dots.append(
                {
                    "Of": f"{pace.decade}s, {pace.countries} countries",
                    **part,
                    field: pace.births_per_decade,
                }
                | bounds(pace.births_per_decade, pace.standard_error)
            )
            if pace.country_births_per_decade is not None:
                own = {"Of": f"{pace.decade}s, {pace.country}", "_own": True}
                dots.append(own | part | {field: pace.country_births_per_decade})
    dots = parted(named(dots, "Of"), "Part")
    title = (
        f"The pace of change by cause: {listed(filter(None, (paces[0].country, paces[0].area)))}"
    )
    chart = marks.dots(dots, field, field)
    return Figure(title, dots, chart, marks=notes_on([], True))


VIEW = View[list[Pace]]("areas", as_rows, reader(Pace), _tables, _figure)


def pace_of(database: Database, region: str, country: str | None) -> Answer[list[Pace]]:
    area = area_name(region)
    own = stored_country(database, country) if country else None
    members = database.column(
        "select country_iso3 from questions.area_members where area = $area", area=area
    )
    if not members:
        areas = database.column("select distinct area from questions.area_members order by 1")
        raise WarehouseError(f"{area} is not an area here. These are: {', '.join(areas)}.")
    if own and own.iso3 not in members:
        raise WarehouseError(f'{own.name} is not in {area}. Try --region "{own.world_region}".')
    paces = read_paces(database, area, own and own.iso3, own and own.name)
    loaded = coverage(database, area)
    if not paces:
        raise WarehouseError(
            f"A pace takes three countries whose surveys share an index. {loaded.sentence(area)}"
        )
    ids = database.column(
        """select population_id from questions.described_populations
        where is_merged and dimension = 'total' and is_in_series
            and country_iso3 in (
                select country_iso3 from questions.area_paces where area = $area
            )""",
        area=area,
    )
    caveats = [
        limit(
            "Countries are not weighted by size. A cause that few know is in the unexplained part."
        ),
        loaded.sentence(area),
        detail(f"A margin is {INTERVAL_WIDTH} standard errors, from how the countries differ."),
        *citations(database, ids, caveats=False),
    ]
    [(source, method)] = database.tuples("select source, method from questions.default_names")
    title = f"{area} (source {source}, method {method})"
    return Answer(paces, VIEW, title, _findings(paces), caveats, database.warnings, method)
