"""List the writes, take them back, or forget them."""

from loaders.errors import WarehouseError
from warehouse.answers.answer import Answer
from warehouse.database.progress import Progress, silent
from warehouse.database.reading import Database, Location, reading, require
from warehouse.database.writing import writing
from warehouse.writes.outcome import MAIN_FIRST
from warehouse.writes.outcome_words import counted, findings
from warehouse.writes.recording import recording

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
            (select source from intermediate.stg_sources where is_merged) as source
        from store.record_changes
        left join (select survey_id, country_iso3 from store.surveys) using (survey_id)
    )
    where write_id = $number
    order by is_merged desc, change desc, source, {MAIN_FIRST}, country_iso3, year, sex"""


def _preferences(database: Database, number: int) -> list[str]:
    said = database.column(
        """select if(is_added, 'It put ', 'Before it, ') || source
            || if(is_added, ' in place ', ' was in place ') || position || ' of the preferred.'
        from store.preferences_changes where write_id = $number order by is_added, position""",
        number=number,
    )
    return list(map(str, said))


def _one_write(database: Database, number: int) -> Answer:
    writes = database.rows("from store.writes where write_id = $number", number=number)
    if not writes:
        raise WarehouseError(f"There is no write {number}. `warehouse history` lists them.")
    [write] = writes
    title = f"Write {number}, {write['written_at']} UTC: {write['command']} {write['subject']}"
    rows = database.rows(_FIGURES, number=number)
    columns = [column[0] for column in database.connection.description]
    said = _preferences(database, number) or ([] if rows else ["It changed no figure."])
    return Answer(rows, title, said if rows else [title, *said], columns=columns, question="write")


def _clear(db: Location, progress: Progress) -> Answer:
    require(db)
    with writing(db, progress) as change:
        from loaders.store.history import clear

        forgotten = clear(change.connection)
        change.must_compact = True
    said = f"Forgot {counted(forgotten, 'write')}. The file no longer holds any old value."
    return Answer([], findings=[said])


def history(
    number: int | None = None,
    *,
    clear: bool = False,
    db: Location = None,
    progress: Progress = silent,
) -> Answer:
    """The writes that changed figures or preferences. With a number, that write's figures."""
    if clear and number is not None:
        raise WarehouseError("--clear forgets every write, so it takes no number.")
    if clear:
        return _clear(db, progress)
    with reading(db) as database:
        if number is not None:
            return _one_write(database, number)
        rows = database.rows(_WRITES)
        columns = [column[0] for column in database.connection.description]
        said = [] if rows else ["No write has changed figures or preferences."]
        return Answer(rows, "", said, notes=database.warnings, columns=columns, question="history")


def undo(number: int | None = None, *, db: Location = None, progress: Progress = silent) -> Answer:
    """Put the figures and preferences back as they were before a write, by default the latest."""
    require(db)
    with recording(db, progress, "undo", "") as write:
        from loaders.store.bundled_sources import load_bundled
        from loaders.store.history import restore, write_to_undo

        number = write_to_undo(write.connection, number)
        write.subject = f"write {number}"
        if restore(write.connection, number):  # The bundled figures belong to the release.
            load_bundled(write.connection)
    said = f"The figures and preferences are as they were before write {number}."
    rows = [{"write_id": write.outcome.write_id, "undone_write_id": number}]
    return Answer(rows, findings=[said, *findings(write.outcome)])
