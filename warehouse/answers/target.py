"""What it would take to reach a TFR."""

import math
from enum import IntEnum
from typing import NamedTuple

from loaders.errors import WarehouseError
from loaders.observations.names import listed
from loaders.observations.vocabulary import MEASURES, Quantity
from warehouse.answers import choice, request, starting_point
from warehouse.answers.answer import Answer
from warehouse.answers.choice import Choice
from warehouse.answers.combining import completion
from warehouse.answers.request import Scope
from warehouse.answers.sentences import tfr_text, whole_percent
from warehouse.answers.topics import limit
from warehouse.database.reading import Database, Location, Row, reading


class LeverOrder(IntEnum):
    """The column `lever_order`."""

    PREVALENCE = 1
    EFFECTIVENESS = 2
    INFECUNDABILITY = 3
    BREASTFEEDING = 4
    EARLY_MARRIAGE = 5


class Lever(NamedTuple):
    name: str
    determinant: str
    unit: str
    decimals: int = 0

    def text(self, value: float) -> str:
        if self.unit == "%":
            return f"{whole_percent(value)}%"
        return f"{value:.{self.decimals}f} {self.unit}".rstrip()

    @property
    def short_name(self) -> str:
        return self.name.split(" ", 1)[-1].capitalize()


LEVERS = {
    LeverOrder.PREVALENCE: Lever("contraceptive prevalence", "contraception", "%"),
    LeverOrder.EFFECTIVENESS: Lever("contraceptive effectiveness", "contraception", "", 2),
    LeverOrder.INFECUNDABILITY: Lever("postpartum infecundability", "infecundability", "months", 1),
    LeverOrder.BREASTFEEDING: Lever("breastfeeding", "infecundability", "months", 1),
    LeverOrder.EARLY_MARRIAGE: Lever("share married at 15-19", "marriage", "%"),
}


def lever_name(row: Row) -> str:
    return LEVERS[row["lever_order"]].name


def lever_value(row: Row, column: str) -> str:
    return "" if row[column] is None else LEVERS[row["lever_order"]].text(row[column])


def _among_subgroups(rows: list[Row]) -> str:
    tfrs = {row["subgroup"]: row["tfr_observed"] for row in rows if row["tfr_observed"]}
    goal, first = rows[0]["target_tfr"], rows[0]
    above = [name for name, tfr in tfrs.items() if tfr > goal]
    return (
        f"In {first['survey_label']}, {len(above)} of {len(tfrs)} subgroups with a TFR were above "
        f"{goal:g}" + (f": {listed(above)}." if above else ".")
    )


def _findings(rows: list[Row]) -> list[str]:
    first = rows[0]
    if all(row["tfr_observed"] is None for row in rows):
        return [f"There is no observed TFR for {first['survey_label']}, so no target can be set."]
    if len({row["population_id"] for row in rows}) > 1:
        return [_among_subgroups(rows)]
    start = f"{tfr_text(first['tfr_observed'])} in {first['survey_label']}"
    if first["tfr_observed"] <= first["target_tfr"]:
        return [f"The TFR of {start} already meets the target of {first['target_tfr']:g}."]
    ways = [
        f"{lever_name(r)} of {lever_value(r, 'required_value')}" for r in rows if r["is_feasible"]
    ]
    goal, findings = f"from {start} to {first['target_tfr']:g}", []
    if ways:
        which = "Any one of these" if len(ways) > 1 else "This"
        findings.append(f"{which} would bring the TFR {goal}: {'; '.join(ways)}.")
    else:
        findings.append(f"No one lever that is known would bring the TFR {goal}.")
    if ways and (beyond := [lever_name(row) for row in rows if row["is_feasible"] is False]):
        levers = listed(beyond).replace(" and ", " or ")
        findings.append(f"A change in {levers} alone cannot get there.")
    return findings


def _solved(database: Database, scope: Scope, chosen: Choice, tfr: float | None) -> list[Row]:
    """The rows of the table `targets`, for any TFR."""
    from warehouse.formulas.targets import targets

    labels = database.rows(
        f"""from intermediate.int_labels
        where {request.IN_SERIES} and source = $source and survey_id = $survey_id""",
        **scope.series,
        source=chosen.source,
        survey_id=chosen.survey_id,
    )
    by_id = {row["population_id"]: row for row in labels}
    calculations = database.rows(
        """select * replace (unlinked_cc as cc) from intermediate.int_indices
        where purpose = 'survey' and is_reported and method = $method
            and list_contains($ids, population_id) order by calculation_id""",
        method=chosen.method,
        ids=list(by_id),
    )
    demands = {row["population_id"]: row["demand_percent"] for row in calculations}
    constants = request.constants(database)
    columns = {name: [row[name] for row in calculations] for name in calculations[0]}
    table = targets(columns, constants, constants["replacement_tfr"] if tfr is None else tfr)
    rows = []
    for values in zip(*(column.tolist() for column in table.values()), strict=True):
        cells = (None if isinstance(v, float) and math.isnan(v) else v for v in values)
        row: Row = dict(zip(table, cells, strict=True))
        row["setting"] = Quantity(row["lever"], row["age"] or "").header
        is_prevalence = row["lever_order"] == LeverOrder.PREVALENCE
        row["demand_percent"] = demands[row["population_id"]] if is_prevalence else None
        rows.append(by_id[row["population_id"]] | row)
    return rows


def needs(database: Database, scope: Scope, chosen: Choice, tfr: float | None = None) -> Answer:
    rows = _solved(database, scope, chosen, tfr)
    first, findings = rows[0], _findings(rows)
    populations = list(dict.fromkeys(row["population_id"] for row in rows))
    caveats: list[str] = []
    if any(row["is_feasible"] is not None for row in rows):
        caveats.append(limit(starting_point.ALL_ELSE_FIXED))
        if len(populations) == 1:
            caveats += starting_point.against_wanted(database, populations[0], first["target_tfr"])
    if len(populations) == 1 and first["is_feasible"]:
        demand = starting_point.demand(database, first["population_id"], first["method"])
        findings.append(starting_point.against_demand(first["required_value"], demand))
    caveats += completion(database, populations, chosen)
    caveats += request.citations(database, populations, caveats=False)
    title = request.heading(scope, chosen.source, chosen.method)
    return Answer(rows, title, findings, caveats, question="target")


def target(
    country: str,
    tfr: float | None = None,
    *,
    by: str | None = None,
    subgroup: str | None = None,
    survey: str | int | None = None,
    source: str | None = None,
    method: str | None = None,
    db: Location = None,
) -> Answer:
    """The value of each lever that would give `tfr`, by default replacement fertility."""
    highest = MEASURES["tfr"].maximum
    if tfr is not None and not 0 < tfr <= highest:
        raise WarehouseError(
            f"The target TFR must be above 0 and at most {highest:g}, not {tfr:g}."
        )
    with reading(db) as database:
        scope, candidates = starting_point.choose(
            database, country, by, subgroup, survey, source, method
        )
        answer = needs(database, scope, candidates[0], tfr)
        answer.notes = choice.notes(database, candidates[0], candidates)
        return answer
