"""A write that goes into the history, and tells what it did to the merged record."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import TYPE_CHECKING

from warehouse.database.progress import Progress
from warehouse.database.reading import Location
from warehouse.database.steps import Connection
from warehouse.database.writing import Change, trying, writing
from warehouse.writes import outcome as outcomes
from warehouse.writes.outcome import Outcome

if TYPE_CHECKING:
    from pathlib import Path

    import sqlalchemy as sa

    from loaders.store.writer import Stored


@dataclass
class Write:
    """An open write. Its `outcome` is complete once it has ended."""

    connection: "sa.Connection"
    scratch: "Path"
    # What the command named, for `history`.
    subject: str
    outcome: Outcome


def store_bundled(change: Change) -> list["Stored"]:
    """Load the bundled figures that are missing.

    The first figures of a new database are no change to it, and stay out of its history.
    """
    from loaders.store import history
    from loaders.store.bundled_sources import load_bundled
    from loaders.store.sources import has_any_source
    from loaders.store.subgroups import settle_subgroups

    is_change = has_any_source(change.connection)
    if is_change:
        history.begin_write(change.connection)
    stored = load_bundled(change.connection)
    settle_subgroups(change.connection)
    if is_change:
        history.end_write(change.connection, history.BUILD, "the bundled figures")
    return stored


def watch_record(change: Change, outcome: Outcome, last_load_id: int | None) -> None:
    """Have the build fill in the outcome. The loads after `last_load_id` are the new ones."""
    has_old_record = change.was_built and outcomes.keep_old_record(change.connection, outcome)

    def read(connection: Connection) -> None:
        if has_old_record:
            outcomes.read_changes(connection, outcome)
        if last_load_id is not None:
            outcomes.read_unused(connection, outcome, last_load_id)

    change.after_build = read


@contextmanager
def recording(
    db: Location,
    progress: Progress,
    command: str,
    subject: str,
    *,
    build: bool = True,
    dry_run: bool = False,
) -> Iterator[Write]:
    """Like `writing`. A database gets the bundled figures with its first build."""
    with trying(db, outcomes.TABLES) if dry_run else writing(db, progress, build=build) as change:
        from loaders.store import history
        from loaders.store.subgroups import settle_subgroups
        from loaders.store.writer import next_load_id

        connection, builds = change.connection, change.was_built if dry_run else build
        if builds and not change.was_built:
            store_bundled(change)
        last_load_id = next_load_id(connection) - 1 if command in ("load", "fetch") else None
        history.begin_write(connection)
        write = Write(connection, change.scratch, subject, Outcome(is_dry_run=dry_run))
        yield write
        write.outcome.warnings += settle_subgroups(connection)
        write.outcome.write_id = history.end_write(connection, command, write.subject)
        change.is_needed = write.outcome.write_id is not None
        if change.is_needed:
            outcomes.read_store(connection, write.outcome)
            if builds:
                watch_record(change, write.outcome, last_load_id)
