"""Every country's yearly figures, and the trend of one area, for the page to draw."""

from collections import defaultdict
from itertools import groupby

from loaders.observations.names import listed
from warehouse.database.reading import Row
from warehouse.questions.areas import coverage
from warehouse.questions.citations import citations
from warehouse.questions.over_time import read_years
from warehouse.questions.places import ALL_COUNTRIES
from warehouse.reports.maps import outlines
from warehouse.reports.subject import Subject

_MOST_NEIGHBOURS, _MOST_ALIKE = 3, 2
# A country is alike if its TFR was within this many births.
_ALIKE_TFR = 0.5
_OTHERS = (
    "country_iso3 != $iso3 and country_iso3 in (select country_iso3 from questions.area_members)"
)


def _default_peers(subject: Subject) -> list[str]:
    """Its neighbours, and the countries that had its TFR when its series began."""
    country, database = subject.country, subject.database
    neighbours = database.column(
        f"""select country_iso3 from analytics.country_years
        where {_OTHERS} and tfr is not null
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
        f"""with pairs as (
            select other.country_iso3, year, abs(other.tfr - own.tfr) as gap
            from analytics.country_years as own
            join (from analytics.country_years where {_OTHERS}) as other using (year)
            where own.country_iso3 = $iso3 and own.is_survey_year and gap <= $near
        )
        select country_iso3 from pairs qualify year = min(year) over ()
        order by gap, 1 limit $most""",
        iso3=country.iso3,
        near=_ALIKE_TFR,
        most=_MOST_ALIKE,
    )
    return list(dict.fromkeys([*neighbours, *alike]))


def _area(subject: Subject) -> Row:
    name = subject.country.world_region or ALL_COUNTRIES
    trends = subject.database.tuples(
        """select indicator, min(year), list(round(value, 4) order by year)
        from analytics.area_trends where area = $area group by indicator""",
        area=name,
    )
    figures = {key: {"from": first, "values": values} for key, first, values in trends}
    loaded = coverage(subject.database, name)
    return {"name": name, "figures": figures, "coverage": loaded.sentence(name)}


def explorer(subject: Subject) -> Row | None:
    """A figure's `kinds` has a letter for each year: the first of `Year.kind`."""
    database, country = subject.database, subject.country
    names = dict(
        database.tuples(
            "select distinct country_iso3, country from analytics.country_years order by 2"
        )
    )
    if country.iso3 not in names:
        return None
    figures: dict[str, Row] = defaultdict(dict)
    measures, populations = {}, set()
    for key, indicator in subject.indicators.items():
        for code, group in groupby(
            read_years(database, key, list(names)), lambda y: y.country_iso3
        ):
            years = list(group)
            figures[code][key] = {
                "from": years[0].year,
                "values": [round(year.value, 4) for year in years],
                "kinds": "".join(year.kind[0] for year in years),
            }
            measures[key] = {
                "name": indicator.label,
                "unit": indicator.unit,
                "decimals": indicator.decimals,
            }
            populations |= {year.population_id for year in years if year.population_id}
    flat, small = outlines.world(list(names))
    notes = [
        "Years between surveys lie on a straight line. The area's trend is weighted by women, and "
        "chain-linked, so it does not move when a country enters or leaves.",
        "Countries may reach an index by different routes: compare its change, not its level.",
        outlines.CREDIT,
    ]
    if squares := listed((name for code, name in names.items() if code in small), len(names)):
        notes.append(f"On the map, a square stands for {squares}.")
    return {
        "focus": country.iso3,
        "peers": _default_peers(subject),
        "measures": measures,
        "countries": [
            {"code": c, "name": name, "figures": figures[c]} for c, name in names.items()
        ],
        "area": _area(subject),
        "shapes": flat.features if flat else [],
        "aspect": flat.aspect if flat else 1,
        "citations": subject.panels.cite(citations(database, populations, caveats=False)),
        "notes": notes,
    }
