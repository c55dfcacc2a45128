"""The numbered writes, and the figures that one of them changed."""

from datetime import datetime
from typing import NamedTuple

from loaders.errors import WarehouseError
from warehouse.database.reading import Database, Row
from warehouse.render.answer import Listing, listing
from warehouse.render.table import Column, Whole, keyed, tabulate
from warehouse.writes.outcome import MAIN_FIRST

_WRITES = """
    with counts as (
        select write_id, count(*) filter (change = 'added') as added,
            count(*) filter (change = 'replaced') as replaced,
            count(*) filter (change = 'removed') as removed
        from revisions group by all
    )
    select write_id, written_at, command, subject, coalesce(added, 0) as added,
        coalesce(replaced, 0) as replaced, coalesce(removed, 0) as removed
    from store.writes left join counts using (write_id) order by write_id"""
# The sources' figures, after those of the merged record that changed with them.
_FIGURES = f"""
    select * exclude (write_id, written_at, command, is_merged) from (
        select *, false as is_merged from revisions
        union all by name
        select * exclude (old_source, new_source)
                replace (nullif(age, '') as age, nullif(contraceptive, '') as contraceptive),
            true as is_merged, if(new_value is null, 'removed', 'replaced') as change,
            (select source from questions.default_names) as source
        from store.record_changes
        left join (select survey_id, country_iso3 from store.surveys) using (survey_id)
    )
    where write_id = $number
    order by is_merged desc, change desc, source, {MAIN_FIRST}, country_iso3, year, sex"""


class _Write(NamedTuple):
    write_id: int
    written_at: datetime
    command: str
    subject: str
    added: int
    replaced: int
    removed: int


def all_writes(database: Database) -> Listing:
    writes = database.records(_Write, _WRITES)
    columns: list[Column[_Write]] = [
        Column("Write", lambda write: str(write.write_id)),
        Column("When (UTC)", lambda write: Whole(f"{write.written_at:%Y-%m-%d %H:%M}")),
        Column("What", lambda write: f"{write.command} {write.subject}"),
        Column("Added", lambda write: f"{write.added:,}"),
        Column("Replaced", lambda write: f"{write.replaced:,}"),
        Column("Removed", lambda write: f"{write.removed:,}"),
    ]
    return listing(
        [write._asdict() for write in writes],
        findings=[] if writes else ["No write has changed figures or preferences."],
        notes=database.warnings,
        keys=_Write._fields,
        tables=[tabulate("", columns, writes)],
    )


def _preferences(database: Database, number: int) -> list[str]:
    changes = database.tuples(
        """select is_added, source, position from store.preferences_changes
        where write_id = $number order by is_added, position""",
        number=number,
    )
    return [
        f"It put {source} in place {position} of the preferred."
        if is_added
        else f"Before it, {source} was in place {position} of the preferred."
        for is_added, source, position in changes
    ]


def _figure(row: Row) -> str:
    names = ("survey_id", "subgroup", "year", "sex", "measure", "age", "contraceptive")
    return " ".join(str(row[name]) for name in names if row[name] not in (None, "Total"))


def one_write(database: Database, number: int) -> Listing:
    writes = database.tuples(
        "select written_at, command, subject from store.writes where write_id = $number",
        number=number,
    )
    if not writes:
        raise WarehouseError(f"There is no write {number}. `warehouse history` lists them.")
    title = "Write {}, {} UTC: {} {}".format(number, *writes[0])
    rows = database.rows(_FIGURES, number=number)
    keys = [column[0] for column in database.connection.description]
    said = _preferences(database, number)
    if not rows:
        said = [title, *(said or ["It changed no figure."])]
    columns = [
        keyed("Source", "source"),
        Column("Figure", _figure),
        keyed("Old", "old_value"),
        keyed("New", "new_value"),
        keyed("Change", "change"),
    ]
    return listing(rows, title, findings=said, keys=keys, tables=[tabulate(title, columns, rows)])
