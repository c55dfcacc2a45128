"""Build the tables, and what every write that builds them shares."""

from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING

from warehouse.answers.answer import Answer
from warehouse.database.progress import Progress, silent
from warehouse.database.reading import Location
from warehouse.database.writing import Change, writing

if TYPE_CHECKING:
    from loaders.store.writer import Stored


def summary(stored: Sequence["Stored"], warnings: Iterable[str] = ()) -> Answer:
    rows = [vars(one) | {"skipped": dict(one.skipped)} for one in stored]
    of_files = [warning for row in rows for warning in row.pop("warnings")]
    return Answer(rows, notes=list(dict.fromkeys([*of_files, *warnings])))


def bundle_first(change: Change) -> None:
    """A database gets the bundled figures with its first build, whichever command that is."""
    from loaders.store.bundled_sources import load_bundled

    if not change.was_built:
        load_bundled(change.connection)


def build(*, db: Location = None, progress: Progress = silent) -> Answer:
    """Create or migrate the database, load the bundled figures, and build and test the tables."""
    with writing(db, progress, with_dbt=True) as change:
        from loaders.store.bundled_sources import load_bundled

        progress("Loading the bundled figures", 0, 0)
        stored = load_bundled(change.connection)
    return summary(stored)
