"""Every write: take the lock, change a copy, build and test it, and rename it into place."""

import os
import shutil
import tempfile
import warnings
from collections.abc import Callable, Collection, Iterator
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING
from urllib.parse import quote

import duckdb
import filelock
import tenacity

from loaders.errors import WarehouseError, WarehouseWarning
from loaders.observations.names import literal
from warehouse.database import quick_build, steps
from warehouse.database.builders import Builder
from warehouse.database.locations import COPY_NAME
from warehouse.database.progress import Progress, silent
from warehouse.database.reading import Database, Location, database_path, reading, unopenable

if TYPE_CHECKING:
    import sqlalchemy as sa

_LOCK_WAIT_SECONDS = 600
_REPLACE_WAIT_SECONDS = 5


@dataclass
class Change:
    """An open transaction on the copy's store."""

    connection: "sa.Connection"
    scratch: Path
    was_built: bool
    # Set to False if nothing was written. The file is then left alone, unless it needs a build.
    is_needed: bool = True
    # Set to True to leave no trace of deleted rows in the file.
    must_compact: bool = False
    # Set to read the copy once it is built, and before it takes the database's place.
    after_build: Callable[[steps.Connection], None] | None = None


@contextmanager
def _locked(path: Path, progress: Progress) -> Iterator[None]:
    lock = filelock.FileLock(f"{path}.lock")
    try:
        lock.acquire(timeout=0)
    except filelock.Timeout:
        progress("Waiting for another write to finish", 0, 0)
        try:
            lock.acquire(timeout=_LOCK_WAIT_SECONDS)
        except filelock.Timeout:
            raise WarehouseError(f"Another command is still writing {path}. Try later.") from None
    try:
        yield
    finally:
        lock.release()


@contextmanager
def _work_folder(path: Path) -> Iterator[Path]:
    """A private folder on the database's own disk. Any other is left from a killed write."""
    prefix = f".{quote(os.fsencode(path.name))}.work-"  # DuckDB would cut a path at a ?.
    for leftover in path.parent.iterdir():
        if leftover.name.startswith(prefix):
            shutil.rmtree(leftover, ignore_errors=True)
    with tempfile.TemporaryDirectory("", prefix, path.parent, ignore_cleanup_errors=True) as folder:
        yield Path(folder)


def _checkpoint(path: Path) -> None:
    """Fold a write-ahead log into its file. Left beside a replaced file, it would damage it."""
    if Path(f"{path}.wal").exists():
        with duckdb.connect() as connection:
            connection.execute(f"attach {literal(path)} as db; checkpoint db")


def _identity(path: Path) -> tuple[int, ...] | None:
    with suppress(FileNotFoundError):
        status = path.stat()
        return status.st_ino, status.st_size, status.st_mtime_ns, Path(f"{path}.wal").exists()
    return None


def _settle(path: Path) -> None:
    """Take in what a crashed program had committed, so that the file alone is the database."""
    if not path.exists() and Path(f"{path}.wal").exists():
        raise WarehouseError(f"{path}.wal belongs to a database that is gone. Move it away.")
    try:
        _checkpoint(path)
    except duckdb.Error as error:
        raise unopenable(path, error) from None


def _replace(path: Path, copy: Path) -> None:
    if path.exists():
        status = path.stat()
        with suppress(OSError, AttributeError):
            os.chown(copy, -1, status.st_gid)
            os.chown(copy, status.st_uid, -1)
        shutil.copystat(path, copy)
        copy.touch()
    with suppress(PermissionError), copy.open("r+b") as file:
        os.fsync(file.fileno())
    try:
        # Windows replaces no file that is open, and a virus scanner or a reader may soon let go.
        for attempt in tenacity.Retrying(
            retry=tenacity.retry_if_exception_type(PermissionError),
            stop=tenacity.stop_after_delay(_REPLACE_WAIT_SECONDS),
            wait=tenacity.wait_fixed(0.2),
            reraise=True,
        ):
            with attempt:
                copy.replace(path)
    except PermissionError:
        raise WarehouseError(
            f"{path} cannot be replaced while another program, such as a BI tool, has it open. "
            "Close it there, and run the command again. The database is unchanged."
        ) from None
    with suppress(OSError):  # Not every system can sync a folder.
        folder = os.open(path.parent, os.O_RDONLY)
        os.fsync(folder)
        os.close(folder)


def _finish(copy: Path, change: Change, original: Database | None, is_built: bool) -> list[str]:
    """Give a warning of each index that the build dropped."""
    from warehouse.database.compaction import compact

    lost = steps.indexes(original.connection) if original else {}
    if is_built and (change.after_build or lost):
        with quick_build.connect(copy) as connection:
            if change.after_build:
                change.after_build(connection)
            kept = steps.indexes(connection)
        lost = {index: table for index, table in lost.items() if index not in kept}
    _checkpoint(copy)
    compact(copy, change.must_compact)
    return [
        f"Your index {index} is gone, since {table} was rebuilt. Make it again, or index a copy."
        for index, table in lost.items()
        if is_built
    ]


@contextmanager
def writing(
    db: Location, progress: Progress, *, build: bool = True, with_dbt: bool = False
) -> Iterator[Change]:
    """On any failure, and after a kill, the database is as it was.

    `with_dbt` builds with dbt itself, and runs its unit tests, even if the project is unchanged.
    """
    path = database_path(db).resolve()  # A symbolic link stays, and its target is replaced.
    if not path.parent.is_dir():
        raise WarehouseError(f"There is no folder {path.parent} to keep the database in.")
    try:
        if path.exists():  # Leave not even a lock file beside what is no warehouse.
            Database(path).connection.close()
        with ExitStack() as stack:
            stack.enter_context(_locked(path, progress))
            folder = stack.enter_context(_work_folder(path))
            _settle(path)
            copy, identity, original = folder / COPY_NAME, _identity(path), None
            if identity:
                shutil.copyfile(path, copy)
                # A reader keeps out other writers, whose changes the rename would lose. It opens
                # after the copy is made, since closing any handle of a file drops its POSIX lock.
                original = Database(path)
                stack.enter_context(original.connection)
            was_built = bool(original and original.is_built())
            builder = Builder(stack, folder, original, with_dbt) if build else None
            progress("Preparing the database", 0, 0)
            # Slow, so after dbt has been started.
            from warehouse.database.migration import open_store

            is_current = bool(original and original.is_current())
            with open_store(copy, bool(original) and not was_built, is_current) as connection:
                change = Change(connection, folder, was_built)
                yield change
            if not change.is_needed and (not build or is_current):
                return
            if builder:
                builder.build(copy, path, progress)
            lost_indexes = _finish(copy, change, original, build)
            if original and os.name == "nt":  # Windows cannot replace an open file.
                original.connection.close()
            if _identity(path) != identity:
                raise WarehouseError(f"Another program changed {path} meanwhile. Try again.")
            _replace(path, copy)
            for warning in lost_indexes:
                warnings.warn(warning, WarehouseWarning, stacklevel=1)
    except (OSError, duckdb.OperationalError, duckdb.FatalException) as error:
        cause = getattr(error, "strerror", None) or error
        where = getattr(error, "filename", None) or path
        raise WarehouseError(f"{where}: {cause}. The database is unchanged.") from None


@contextmanager
def trying(db: Location, tables: Collection[steps.Relation]) -> Iterator[Change]:
    """A change to a copy that is thrown away. It needs no database, and takes no lock.

    Only `tables` are built for the change's `after_build`.
    """
    from warehouse.database.compiled import compiled_steps
    from warehouse.database.migration import open_store

    path, was_built = database_path(db), False
    with tempfile.TemporaryDirectory() as folder:
        copy = Path(folder, COPY_NAME)
        if path.exists():
            with reading(db, built=False) as database:
                was_built = database.is_built()
                shutil.copyfile(path, copy)
        with open_store(copy, is_older=path.exists() and not was_built) as connection:
            change = Change(connection, Path(folder), was_built)
            yield change
        if change.after_build:
            needed = steps.needed_for(compiled_steps(), tables)
            with quick_build.connect(copy) as built:
                steps.make_room(built, path, [step.relation for step in needed], keep=False)
                quick_build.repeat(built, needed, None, silent)
                change.after_build(built)
