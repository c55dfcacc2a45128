"""List the writes, take them back, or forget them."""

from loaders.errors import WarehouseError
from warehouse.database.progress import Progress, silent
from warehouse.database.reading import Location, reading, require
from warehouse.database.writing import writing
from warehouse.render.answer import Listing, listing
from warehouse.writes.history_listings import all_writes, one_write
from warehouse.writes.outcome_words import counted, findings
from warehouse.writes.recording import recording


def _clear(db: Location, progress: Progress) -> Listing:
    require(db)
    with writing(db, progress) as change:
        from loaders.store.history import clear

        forgotten = clear(change.connection)
        change.must_compact = True
    said = f"Forgot {counted(forgotten, 'write')}. The file no longer holds any old value."
    return listing([], findings=[said])


def history(
    number: int | None = None,
    *,
    clear: bool = False,
    db: Location = None,
    progress: Progress = silent,
) -> Listing:
    """The writes that changed figures or preferences. With a number, that write's figures."""
    if clear and number is not None:
        raise WarehouseError("--clear forgets every write, so it takes no number.")
    if clear:
        return _clear(db, progress)
    with reading(db) as database:
        return all_writes(database) if number is None else one_write(database, number)


def undo(number: int | None = None, *, db: Location = None, progress: Progress = silent) -> Listing:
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
    return listing(rows, findings=[said, *findings(write.outcome)])
