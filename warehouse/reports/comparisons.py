"""Where fertility differs within the country, and how the country compares with others."""

from loaders.observations.names import listed
from warehouse.answers import choice, request, show
from warehouse.render.answer import Answer
from warehouse.answers.over_time import MEASURES
from warehouse.answers.request import Scope
from warehouse.database.reading import Row
from warehouse.render.charts import figures, marks
from warehouse.render.charts.style import Figure
from warehouse.reports.maps import outlines
from warehouse.reports.levels import use_bars
from warehouse.reports.panels import Chapter, Slot, plain
from warehouse.reports.region_maps import RegionMaps
from warehouse.reports.subject import Subject

_MOST_NEIGHBOURS, _MOST_ALIKE = 3, 2
# A country is alike if its TFR was within this many births.
_ALIKE_TFR = 0.5


def _by_subgroup(answer: Answer) -> Figure:
    """Contraceptive use, if its index is the only one known: it says the same more plainly."""
    peers = show.latest(answer.rows)
    if any(row["cm"] or row["ci"] or row["cpr_percent"] is None for row in peers):
        return figures.effects(answer)
    rows = use_bars("Subgroup", ((row["subgroup"], row["cpr_percent"]) for row in peers))
    title = f"Contraceptive use by {peers[0]['dimension']}, {peers[0]['survey_label']}"
    return Figure(title, rows, marks.bars(rows, MEASURES["cpr_percent"].unit))


def subgroups(subject: Subject, regions: RegionMaps) -> Chapter:
    database, splits = subject.database, []
    dimensions = database.column(
        """select dimension from indices where country_iso3 = $iso3 and dimension != 'total'
        group by dimension
        order by list_position(['region', 'residence', 'education', 'wealth'], dimension), 1""",
        iso3=subject.country.iso3,
    )
    for dimension in dimensions:
        scope = Scope(subject.country, dimension)
        if chosen := subject.choose(choice.ranked(database, scope)):
            answer = show.indices(database, scope, chosen, is_filled=True)
            panel = subject.panels.add(_by_subgroup(answer), answer, plain(answer))
            splits.append((dimension, panel))
    maps = Slot(regions.add_to(subject.panels), "region-measure", "Colour by")
    return Chapter("Where it differs", "", [maps, Slot(splits, "dimension", "Split by")])


def _default_peers(subject: Subject) -> list[str]:
    """Its neighbours, and the countries that had its TFR when its series began."""
    country, database = subject.country, subject.database
    neighbours = database.column(
        """select country_iso3 from analytics.country_years
        where country_iso3 not in ($iso3, 'XOS') and tfr is not null
            and (list_contains($borders::text[], country_iso3) or world_region = $region)
        group by country_iso3
        order by list_contains($borders::text[], country_iso3) desc, count(*) desc, 1
        limit $most""",
        iso3=country.iso3,
        borders=outlines.neighbours(country.iso3),
        region=country.world_region,
        most=_MOST_NEIGHBOURS,
    )
    alike = database.column(
        """with pairs as (
            select other.country_iso3, year, abs(other.tfr - own.tfr) as gap
            from analytics.country_years as own join analytics.country_years as other using (year)
            where own.country_iso3 = $iso3 and other.country_iso3 not in ($iso3, 'XOS')
                and own.is_survey_year and gap <= $near
        )
        select country_iso3 from pairs qualify year = min(year) over ()
        order by gap, 1 limit $most""",
        iso3=country.iso3,
        near=_ALIKE_TFR,
        most=_MOST_ALIKE,
    )
    return list(dict.fromkeys([*neighbours, *alike]))


def explorer(subject: Subject) -> Row | None:
    """Every country's yearly figures, and the median of this one's region, for the page to draw."""
    database, country = subject.database, subject.country
    figures = ", ".join(f"list(round({name}, 4) order by year) as {name}" for name in MEASURES)
    countries = database.rows(
        f"""select country_iso3 as code, country as name, list(year order by year) as years,
            list(year order by year) filter (is_survey_year) as surveys, {figures}
        from analytics.country_years group by all order by name"""
    )
    if not any(row["code"] == country.iso3 for row in countries):
        return None
    [median] = database.rows(
        f"""select $region || ', median' as name, list(year order by year) as years, {figures}
        from analytics.region_years where world_region = $region""",
        region=country.world_region or "All countries",
    )
    flat, small = outlines.world([row["code"] for row in countries])
    squares = listed((row["name"] for row in countries if row["code"] in small), len(countries))
    ids = database.column(
        "select population_id from intermediate.int_merged_surveys where dimension = 'total'"
    )
    notes = [
        "Years between surveys lie on a straight line. A median is over the countries whose "
        "surveys span that year, so it also moves when one enters or leaves.",
        "Countries may reach an index by different routes: compare its change, not its level.",
        outlines.CREDIT,
    ]
    if squares:
        notes.append(f"On the map, a square stands for {squares}.")
    return {
        "focus": country.iso3,
        "peers": _default_peers(subject),
        "measures": {
            name: measure._asdict()
            for name, measure in MEASURES.items()
            if any(value is not None for row in countries for value in row[name])
        },
        "countries": countries,
        "median": median,
        "shapes": flat.features if flat else [],
        "aspect": flat.aspect if flat else 1,
        "citations": subject.panels.cite(request.citations(database, ids, caveats=False)),
        "notes": notes,
    }
