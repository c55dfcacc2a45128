"""How far other sources and methods bear a decomposition out."""

from collections import defaultdict
from collections.abc import Mapping

from loaders.observations.names import listed
from warehouse.answers import request
from warehouse.answers.answer import CAUSES, Answer
from warehouse.answers.places import Country
from warehouse.answers.sentences import NEGLIGIBLE, main_cause
from warehouse.database.reading import Database, Row

_PAIR = ("country_iso3", "dimension", "subgroup", "from_year", "to_year")
_IS_PAIR = " and ".join(f"{name} = ${name}" for name in _PAIR)
# The merged record only repeats the other sources.
_IS_LOADED = "source not in (select source from intermediate.stg_sources where is_merged)"


def estimates(database: Database, pair: Row) -> list[Row]:
    """The rows of `decomposition` that `robustness` sums up for one pair of years."""
    return database.rows(
        f"""select source, method, series_id, component, change_births, is_partial
        from decomposition where {_IS_PAIR} and basis = 'observed' and not has_method_break
            and change_births is not null and {_IS_LOADED}
        order by component_order, source, method""",
        **{name: pair[name] for name in _PAIR},
    )


def disputes(
    database: Database, pair: Row, parts: Mapping[str, float], main: str | None
) -> list[str]:
    """Say where the estimates disagree: on the sign of a part, or on which is the largest."""
    found: dict[tuple[str, str], dict[str, float]] = defaultdict(dict)
    for row in estimates(database, pair):
        found[row["source"], row["method"]][row["component"]] = row["change_births"]
    sentences = []
    for name in parts:
        births = [one[name] for one in found.values() if name in one]
        if births and min(births) <= -NEGLIGIBLE and max(births) >= NEGLIGIBLE:
            sentences.append(
                f"Sources and methods disagree on the sign of {name}: {len(births)} estimates run "
                f"from {min(births):+.2f} to {max(births):+.2f}."
            )
    rivals = [
        f"{leader} under {source} ({method})"
        for (source, method), one in found.items()
        if main in one
        and (leader := main_cause({n: one[n] for n in CAUSES if n in one}, one["total"]))
        not in (main, None)
    ]
    if rivals:
        sentences.append(f"Estimates disagree on which is largest: it is {listed(rivals, 3)}.")
    return sentences


def periods(database: Database, country: Country) -> list[tuple[int, int]]:
    """The national pairs of years that several sources decompose: most sources first."""
    rows = database.rows(
        f"""select from_year, to_year from decomposition
        where country_iso3 = $iso3 and dimension = 'total' and basis = 'observed' and {_IS_LOADED}
            and not has_method_break and change_births != 0 and list_contains($causes, component)
        group by from_year, to_year having count(distinct source) > 1
        order by count(distinct source) desc, to_year - from_year desc, to_year desc""",
        iso3=country.iso3,
        causes=list(CAUSES),
    )
    return [(row["from_year"], row["to_year"]) for row in rows]


def _range(row: Row) -> str:
    name, low, high = row["component"].capitalize(), row["low_births"], row["high_births"]
    if row["estimates"] == 1:
        return f"{name} has one estimate, {low:+.2f}."
    sentence = f"{name} has {row['estimates']} estimates, from {low:+.2f} to {high:+.2f}"
    return sentence + ("." if row["is_sign_agreed"] else ", so its sign is in dispute.")


def _other_disputes(database: Database, pair: Row) -> list[str]:
    rows = database.rows(
        """select component,
            list(from_year || ' to ' || to_year order by from_year, to_year) as spans
        from robustness where country_iso3 = $country_iso3 and dimension = $dimension
            and subgroup = $subgroup and (from_year, to_year) != ($from_year, $to_year)
            and least(-low_births, high_births) >= $least and list_contains($causes, component)
        group by component, component_order order by component_order""",
        **pair,
        least=NEGLIGIBLE,
        causes=list(CAUSES),
    )
    return [
        f"The sign of {r['component']} is in dispute for {listed(r['spans'], 4)}." for r in rows
    ]


def agreement(database: Database, country: Country, from_year: int, to_year: int) -> Answer:
    """Every estimate of each determinant's part in one national change."""
    pair = dict(zip(_PAIR, (country.iso3, "total", "Total", from_year, to_year), strict=True))
    ranges = database.rows(f"from robustness where {_IS_PAIR} order by component_order", **pair)
    ranges = [
        r for r in ranges if r["component"] in CAUSES and (r["low_births"] or r["high_births"])
    ]
    measured = {row["component"] for row in ranges}
    rows = [row for row in estimates(database, pair) if row["component"] in measured]
    populations = database.column(
        """select population_id from populations
        where list_contains($series, series_id) and survey_year in ($first, $last)""",
        series=sorted({row["series_id"] for row in rows}),
        first=from_year,
        last=to_year,
    )
    caveats = ["The estimates rest on the same surveys, so their range is no confidence interval."]
    if any(row["component"] == "abortion" and not row["change_births"] for row in rows):
        caveats.append("Where abortion was not measured, its part is assumed to be 0.")
    caveats += request.citations(database, populations)
    title = f"{country.name}, {from_year} to {to_year} (every source and method)"
    return Answer(rows, title, [*map(_range, ranges), *_other_disputes(database, pair)], caveats)
