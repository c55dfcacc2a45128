"""What a write did to the sources' figures and to the merged record."""

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, NamedTuple

from warehouse.database.steps import Connection, Relation

if TYPE_CHECKING:
    import sqlalchemy as sa

# What the outcome is read from, and so all that a dry run builds.
TABLES = (Relation("analytics", "provenance"), Relation("intermediate", "int_unused_figures"))
_KEY = "survey_id, dimension, subgroup, measure, age, contraceptive"
# The figures that a reader looks for come first.
MAIN_FIRST = """dimension != 'total', measure != 'tfr', measure != 'cpr_percent', age != '',
    contraceptive != '', survey_id desc, subgroup, measure, age, contraceptive"""
_EXAMPLES = 5
_OLD = "intermediate.record_before_the_write"
_RECORD = """select survey_id, dimension, subgroup, measure, coalesce(age, '') as age,
    coalesce(contraceptive, '') as contraceptive, value, source from analytics.provenance"""


class Figure(NamedTuple):
    survey_id: str
    dimension: str
    subgroup: str
    measure: str
    age: str
    contraceptive: str

    def __str__(self) -> str:
        subgroup = "" if self.dimension == "total" else self.subgroup
        return " ".join(filter(None, (self.survey_id, subgroup, *self[3:])))


class Changed(NamedTuple):
    """A figure's value and source, before and after. It has no new value if it was removed."""

    figure: Figure
    old_value: float
    old_source: str
    new_value: float | None
    new_source: str | None


class Unused(NamedTuple):
    """The new figures of one source that lost on one rule of precedence, and the first of them."""

    source: str
    lost_on: str
    figures: int
    example: Figure
    value: float
    used_value: float | None
    used_source: str | None


@dataclass
class Outcome:
    is_dry_run: bool = False
    # None if the write changed nothing.
    write_id: int | None = None
    warnings: list[str] = field(default_factory=list)
    # Surveys whose figures went to another id: the old id, and the new.
    moves: list[tuple[str, str]] = field(default_factory=list)
    # Only for a dry run: each figure that a source would have replaced.
    replaced: list[Changed] = field(default_factory=list)
    # Of the merged record. `added` is None if the record was not built before and after.
    added: int | None = None
    changed: int = 0
    removed: int = 0
    # The first few that were changed or removed. A dry run has them all.
    examples: list[Changed] = field(default_factory=list)
    unused: list[Unused] = field(default_factory=list)


def _moves(write_id: int | None) -> str:
    changes = f"store.survey_descriptions_changes where write_id = {write_id or 0}"
    return f"""select distinct old.survey_id as old_id, new.survey_id as new_id
        from (from {changes} and not is_added) as old
        join (from {changes} and is_added) as new using (source, stated_id)
        where old_id != new_id"""


def read_store(connection: "sa.Connection", outcome: Outcome) -> None:
    moves = connection.exec_driver_sql(f"{_moves(outcome.write_id)} order by all")
    outcome.moves = [(str(old_id), str(new_id)) for old_id, new_id in moves]
    if outcome.is_dry_run:
        changes = f"store.observations_changes where write_id = {outcome.write_id}"
        replaced = connection.exec_driver_sql(
            f"""select {_KEY}, old.value, source, new.value, source
            from (from {changes} and not is_added) as old
            join (from {changes} and is_added) as new using (source, {_KEY})
            where old.value != new.value order by {MAIN_FIRST}"""
        )
        outcome.replaced = [Changed(Figure(*row[:6]), *row[6:]) for row in replaced]


def keep_old_record(connection: "sa.Connection", outcome: Outcome) -> bool:
    """Copy the merged record before the build, under its surveys' new ids, if it is there."""
    found = "from duckdb_tables() where (schema_name, table_name) = ('analytics', 'provenance')"
    if not connection.exec_driver_sql(found).all():
        return False
    connection.exec_driver_sql(
        f"""create or replace table {_OLD} as
        with moves as (
            select old_id as survey_id, min(new_id) as new_id from ({_moves(outcome.write_id)})
            where old_id not in (select survey_id from store.surveys) group by all
        )
        select * exclude (new_id) replace (coalesce(new_id, survey_id) as survey_id)
        from ({_RECORD}) left join moves using (survey_id)"""
    )
    return True


def read_changes(connection: Connection, outcome: Outcome) -> None:
    """Compare the built record with the old one, and log what was changed or removed."""
    connection.execute(
        f"""create temp table differences as
        select {_KEY}, old.value as old_value, old.source as old_source, new.value as new_value,
            new.source as new_source
        from {_OLD} as old left join ({_RECORD}) as new using ({_KEY})
        where old_value is distinct from new_value"""
    )
    [(outcome.added, outcome.changed, outcome.removed)] = connection.execute(
        f"""select (select count(*) from ({_RECORD}) anti join {_OLD} using ({_KEY})),
            count(new_value), count(*) - count(new_value) from differences"""
    ).fetchall()
    rows = connection.execute(
        f"from differences order by new_value is null, {MAIN_FIRST} limit ?",
        [None if outcome.is_dry_run else _EXAMPLES],
    ).fetchall()
    outcome.examples = [Changed(Figure(*row[:6]), *row[6:]) for row in rows]
    if outcome.write_id:
        connection.execute(
            "insert into store.record_changes select ?, * from differences", [outcome.write_id]
        )
    connection.execute(f"drop table {_OLD}")


def read_unused(connection: Connection, outcome: Outcome, last_load_id: int) -> None:
    rows = connection.execute(
        f"""select source, lost_on, count(*) over (partition by source, lost_on) as figures,
            {_KEY}, value, used_value, used_source
        from (
            select * replace (ifnull(age, '') as age, ifnull(contraceptive, '') as contraceptive)
            from intermediate.int_unused_figures where load_id > ?
        )
        qualify row_number() over (partition by source, lost_on order by {MAIN_FIRST}) = 1
        order by figures desc, source, lost_on""",
        [last_load_id],
    ).fetchall()
    outcome.unused = [Unused._make([*row[:3], Figure(*row[3:9]), *row[9:]]) for row in rows]
