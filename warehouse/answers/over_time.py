"""Several countries over time, for any figure of `analytics.country_years`."""

from collections.abc import Sequence
from itertools import groupby
from operator import itemgetter
from typing import NamedTuple

from loaders.errors import BadValue, WarehouseError, quoted, suggestion
from loaders.observations.names import listed
from warehouse.answers import choice, places, request
from warehouse.answers.answer import DETERMINANTS, Answer
from warehouse.answers.topics import limit
from warehouse.database.reading import Database, Row


class Measure(NamedTuple):
    name: str
    unit: str
    decimals: int

    def text(self, value: float) -> str:
        return f"{value:.{self.decimals}f}" + ("%" if self.unit == PERCENT else "")


BIRTHS, PERCENT, INDEX = "Births per woman", "Percent of married women", "1 means no effect"
MEASURES = {
    "tfr": Measure("Total fertility rate", BIRTHS, 1),
    "wanted_tfr": Measure("Wanted fertility", BIRTHS, 1),
    "cpr_percent": Measure("Contraceptive use", PERCENT, 1),
    "modern_percent": Measure("Use of modern methods", PERCENT, 1),
    "unmet_need_percent": Measure("Unmet need", PERCENT, 1),
    "demand_percent": Measure("Demand for contraception", PERCENT, 1),
    "cm": Measure("Index of marriage", INDEX, 3),
    "cc": Measure("Index of contraception", INDEX, 3),
    "ca": Measure("Index of abortion", INDEX, 3),
    "ci": Measure("Index of infecundability", INDEX, 3),
    "tfr_predicted": Measure("Predicted fertility", BIRTHS, 2),
}


def _finding(measure: str, rows: list[Row]) -> str:
    known = MEASURES[measure]
    parts: list[str] = []
    for country, group in groupby(rows, itemgetter("country")):
        own = list(group)
        first, last = (
            f"{known.text(r[measure])} in {r['survey_label']}" for r in (own[0], own[-1])
        )
        went = f"went from {first} to {last}" if own[1:] else f"was {last}"
        parts.append(f"In {country} {'it' if parts else known.name.lower()} {went}.")
    return " ".join(parts)


def countries(database: Database, names: Sequence[str], measure: str) -> Answer:
    if measure not in MEASURES:
        hint = suggestion(measure, list(MEASURES)) or f" There are: {', '.join(MEASURES)}."
        raise BadValue(f"There is no yearly figure {quoted(measure)}.{hint}")
    wanted = list(dict.fromkeys(places.stored_country(database, name) for name in names))
    evidence = f"{measure}_evidence" if measure in DETERMINANTS else "null"
    rows = database.rows(
        f"""select years.country_iso3, years.country, years.world_region, year, is_survey_year,
            surveys.survey_id, surveys.survey_label, $measure as measure, years.{measure},
            {evidence} as evidence, population_id
        from analytics.country_years as years
        left join intermediate.int_indicators as surveys
            on is_survey_year and years.survey_id = surveys.survey_id and dimension = 'total'
            and surveys.{measure} is not null and {evidence} is distinct from 'assumed'
        where years.{measure} is not null and list_contains($codes, years.country_iso3)
        order by list_position($codes, years.country_iso3), year""",
        measure=measure,
        codes=[country.iso3 for country in wanted],
    )
    shown = {row["country_iso3"] for row in rows}
    lacking = listed(country.name for country in wanted if country.iso3 not in shown)
    if not rows:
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
    ids = (row["population_id"] for row in rows if row["population_id"])
    caveats += request.citations(database, ids, caveats=False)
    title = f"{listed(row['country'] for row in rows)} (source {choice.merged(database).source})"
    findings = [_finding(measure, rows)]
    return Answer(rows, title, findings, caveats, database.warnings, question="over_time")
