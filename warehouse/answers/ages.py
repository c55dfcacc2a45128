"""At which ages fertility changed, summed from `analytics.age_changes`."""

from loaders.errors import WarehouseError
from warehouse.answers import request
from warehouse.answers.answer import Answer
from warehouse.answers.changes import Span
from warehouse.answers.choice import Choice
from warehouse.answers.request import Scope
from warehouse.answers.sentences import NEGLIGIBLE, rose_or_fell
from warehouse.answers.topics import limit
from warehouse.database.compiled import run_model
from warehouse.database.reading import Database, Row

_SUMS = f"""
    with steps as (select *, $source as source from {{table}} where country_iso3 = $iso3),
    span as (
        select min(from_year) filter ({request.among("$starts", "from_survey_id")}) as first_year,
            max(to_year) filter ({request.among("$ends", "to_survey_id")}) as last_year
        from steps
    ),
    sums as (
        select source, country_iso3, country, first_year as from_year, last_year as to_year,
            arg_min(from_survey_id, steps.from_year) as from_survey_id,
            arg_max(to_survey_id, steps.to_year) as to_survey_id, age,
            sum(change_births) as change_births,
            if(count(marriage_births) = count(*), sum(marriage_births), null) as marriage_births,
            if(count(marriage_births) = count(*), sum(marital_fertility_births), null)
                as marital_fertility_births
        from steps, span where steps.from_year >= first_year and steps.to_year <= last_year
        group by source, country_iso3, country, first_year, last_year, age
        -- A survey may lack ages 45-49.
        having sum(steps.to_year - steps.from_year) = last_year - first_year
    )
    select sums.*, before.survey_label as from_label, after.survey_label as to_label
    from sums
    join surveys as before on from_survey_id = before.survey_id
    join surveys as after on to_survey_id = after.survey_id
    order by age
"""


def _table_of(database: Database, span: Span, source: str) -> str:
    """The model of `age_changes`, run on one source's surveys in place of the merged record's."""
    database.connection.execute(
        """create temp table int_indicators as
        from intermediate.int_populations join countries using (country_iso3, country)
        where source = $source and country_iso3 = $iso3""",
        {"source": source, "iso3": span.country.iso3},
    )
    run_model(database, "age_changes", ["int_indicators"])
    return "temp.age_changes"


def _findings(rows: list[Row]) -> list[str]:
    total = sum(row["change_births"] for row in rows)
    first, largest = rows[0], max(rows, key=lambda row: row["change_births"] * total)
    sentence = (
        f"From {first['from_label']} to {first['to_label']} the rates by age add up to a TFR that "
        f"{rose_or_fell(total)}."
    )
    if abs(total) >= NEGLIGIBLE:
        sentence += f" Ages {largest['age']} did most ({largest['change_births']:+.2f})."
    if largest is not first or abs(total) < NEGLIGIBLE:
        sentence += f" Ages {first['age']} gave {first['change_births']:+.2f}."
    if all(row["marriage_births"] is not None for row in rows):
        marriage = sum(row["marriage_births"] for row in rows)
        sentence += (
            f" Marriage accounts for {marriage:+.2f}, and the fertility of married women for "
            f"{total - marriage:+.2f}."
        )
    return [sentence]


def changes(
    database: Database, span: Span, merged: Choice, source: str | None, method: str | None
) -> Answer:
    if span.dimension != "total" or span.basis == "predicted":
        raise WarehouseError(
            "--ages is of the nation's observed rates. Leave out --by and --basis."
        )
    request.named(database, "method", method)
    source = request.named(database, "source", source) or merged.source
    table = "analytics.age_changes"
    if source != merged.source:
        table = _table_of(database, span, source)
    rows = database.rows(
        _SUMS.format(table=table),
        iso3=span.country.iso3,
        source=source,
        starts=span.starts,
        ends=span.ends,
    )
    if not rows:
        raise WarehouseError(
            f"Source {source} has no two surveys of {span.country.name} with fertility by "
            f"age. `warehouse fetch {span.country.iso3}` gets the DHS Program's."
        )
    caveats: list[str] = []
    if any(row["marriage_births"] is None for row in rows):
        caveats.append(limit("Marriage's part is unknown: some surveys lack marriage by age."))
    populations = database.column(
        """select population_id from populations where source = $source and dimension = 'total'
        and survey_id in ($first, $last)""",
        source=source,
        first=rows[0]["from_survey_id"],
        last=rows[0]["to_survey_id"],
    )
    caveats += request.citations(database, populations, caveats=False)
    title = request.heading(Scope(span.country), source)
    return Answer(rows, title, _findings(rows), caveats, database.warnings, question="ages")
