"""What it would take to reach a TFR."""

import math
from typing import NamedTuple

from loaders.errors import WarehouseError
from loaders.observations.names import listed
from loaders.observations.vocabulary import MEASURES, Quantity
from warehouse.answers import choice, request, starting_point
from warehouse.answers.answer import Answer
from warehouse.answers.choice import Scope
from warehouse.answers.combining import completion
from warehouse.database.reading import Database, Location, Row, reading


class Lever(NamedTuple):
    name: str
    determinant: str
    pattern: str


# By `lever_order`.
LEVERS = {
    1: Lever("contraceptive prevalence", "contraception", "{:.1f}%"),
    2: Lever("contraceptive effectiveness", "contraception", "{:.3f}"),
    3: Lever("postpartum infecundability", "infecundability", "{:.1f} months"),
    4: Lever("breastfeeding", "infecundability", "{:.1f} months"),
    5: Lever("share married at 15-19", "marriage", "{:.1f}%"),
}


def lever_name(row: Row) -> str:
    return LEVERS[row["lever_order"]].name


def lever_value(row: Row, column: str) -> str:
    return "" if row[column] is None else LEVERS[row["lever_order"]].pattern.format(row[column])


def _findings(rows: list[Row]) -> list[str]:
    first = rows[0]
    if len({row["population_id"] for row in rows}) > 1 or first["tfr_observed"] is None:
        return []
    start = f"{first['tfr_observed']:.2f} in {first['survey_label']}"
    if first["tfr_observed"] <= first["target_tfr"]:
        return [f"The TFR of {start} already meets the target of {first['target_tfr']:g}."]
    ways = [
        f"{lever_name(r)} of {lever_value(r, 'required_value')}" for r in rows if r["is_feasible"]
    ]
    beyond = [lever_name(row) for row in rows if row["is_feasible"] is False]
    goal = f"from {start} to {first['target_tfr']:g}"
    which = "Any one of these" if len(ways) > 1 else "This"
    findings = [f"{which} would bring the TFR {goal}: {'; '.join(ways)}."] if ways else []
    if beyond:
        findings.append(
            f"A change in {listed(beyond).replace(' and ', ' or ')} alone cannot get there."
        )
    return findings


def needs(database: Database, scope: Scope, chosen: Row, tfr: float | None = None) -> Answer:
    from warehouse.formulas.targets import targets

    where = """source = $source and survey_id = $survey_id and dimension = $dimension
        and subgroup = coalesce($subgroup, subgroup)"""
    labels = database.rows(
        f"select * from intermediate.int_labels where {where}",
        source=chosen["source"],
        survey_id=chosen["survey_id"],
        dimension=scope.dimension,
        subgroup=scope.subgroup,
    )
    by_id = {row["population_id"]: row for row in labels}
    calculations = database.rows(
        """select * from intermediate.int_indices where purpose = 'survey' and is_reported
            and method = $method and list_contains($ids, population_id) order by calculation_id""",
        method=chosen["method"],
        ids=list(by_id),
    )
    constants = {row["constant"]: row["value"] for row in database.rows("select * from constants")}
    columns = {name: [row[name] for row in calculations] for name in calculations[0]}
    table = targets(columns, constants, constants["replacement_tfr"] if tfr is None else tfr)
    rows = []
    for values in zip(*(column.tolist() for column in table.values()), strict=True):
        cells = (None if isinstance(v, float) and math.isnan(v) else v for v in values)
        row: Row = dict(zip(table, cells, strict=True))
        setting = Quantity(row["lever"], row["age"] or "").header
        rows.append(
            by_id[row["population_id"]] | row | {"setting": setting, "demand_percent": None}
        )
    findings = _findings(rows)
    demands = {row["population_id"]: row["demand_percent"] for row in calculations}
    for row in rows:
        if row["lever"] == "cpr_percent":
            row["demand_percent"] = demands[row["population_id"]]
            if row["is_feasible"] and len(by_id) == 1:
                demand = starting_point.demand(database, row["population_id"], row["method"])
                findings.append(starting_point.against_demand(row["required_value"], demand))
    caveats = ["Each lever moves alone, with the other indices fixed, from the observed TFR."]
    caveats += completion(database, list(by_id), chosen["method"])
    caveats += request.citations(database, by_id)
    title = request.heading(scope.country, scope.dimension, chosen)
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
        scope, fits = starting_point.choose(database, country, by, subgroup, survey, source, method)
        answer = needs(database, scope, fits[0], tfr)
        answer.notes = choice.notes(database, fits[0], fits)
        return answer
