"""Every write: take the lock, change a copy, build and test it, and rename it into place."""

import os
import shutil
import tempfile
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Literal
from urllib.parse import quote

import duckdb
import filelock
import tenacity

from loaders.errors import WarehouseError
from loaders.observations.names import literal
from warehouse.database.compiled import rebuild_scenarios
from warehouse.database.dbt_build import COPY_NAME, DbtBuild
from warehouse.database.locations import model_files
from warehouse.database.progress import Progress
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


def _inspect(path: Path) -> tuple[bool, bool]:
    """Refuse a file that must not be replaced. Say whether it is built, and up to date."""
    if not path.exists():
        if Path(f"{path}.wal").exists():
            raise WarehouseError(f"{path}.wal belongs to a database that is gone. Move it away.")
        return False, False
    database = Database(path)
    with database.connection:
        # Our tables all have a comment. One that has none, or that the last build did not list,
        # is an analyst's.
        listed = None
        with suppress(duckdb.CatalogException, duckdb.BinderException):
            listed = database.column("select distinct table_name from data_dictionary")
        clashes = database.column(
            """select table_name from information_schema.tables
            where table_catalog = 'db' and table_schema = 'main'
                and list_contains($ours, lower(table_name))
                and (table_comment is null or not list_contains($listed::text[], table_name))""",
            listed=listed,
            ours=[name for name in model_files() if not name.startswith("int_")],
        )
        state = database.is_built(), database.is_current()
    if clashes:
        raise WarehouseError(
            f"A build would overwrite your own table {', '.join(clashes)} in {path}. Rename it "
            f"in a DuckDB client, as with: alter table {clashes[0]} rename to my_{clashes[0]}"
        )
    try:
        _checkpoint(path)
    except duckdb.Error as error:
        raise unopenable(path, error) from None
    return state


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


@contextmanager
def writing(
    db: Location,
    progress: Progress,
    *,
    build: bool = True,
    unit_tests: bool = False,
    touches: Literal["scenarios", "plans"] | None = None,
) -> Iterator[Change]:
    """On any failure, and after a kill, the database is as it was.

    A change that `touches` only saved settings rebuilds only their tables, if the rest are current.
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
            was_built, was_current = _inspect(path)
            touches = touches if was_current else None
            if build and touches != "scenarios":
                dbt = DbtBuild(folder)
                stack.callback(dbt.stop)
            progress("Preparing the database", 0, 0)
            copy, identity = folder / COPY_NAME, _identity(path)
            with ExitStack() as guard:
                if identity:
                    shutil.copyfile(path, copy)
                    # A reader keeps out other writers, whose changes the rename would lose.
                    guard.enter_context(Database(path).connection)
                # Slow, so after dbt has been started.
                from warehouse.database.migration import drop_old_steps, open_store

                with open_store(copy, is_older=bool(identity) and not was_built) as connection:
                    change = Change(connection, folder, was_built)
                    yield change
                    if build and not touches:
                        drop_old_steps(connection)
                if not change.is_needed and (was_current or not build):
                    return
                if touches == "scenarios":
                    progress("Rebuilding the scenarios", 0, 0)
                    rebuild_scenarios(copy)
                elif build:
                    dbt.run(progress, unit_tests, touches and f"source:store.{touches}+")
                _checkpoint(copy)
                if os.name == "nt":  # Windows cannot replace an open file.
                    guard.close()
                if _identity(path) != identity:
                    raise WarehouseError(f"Another program changed {path} meanwhile. Try again.")
                _replace(path, copy)
    except (OSError, duckdb.OperationalError, duckdb.FatalException) as error:
        cause = getattr(error, "strerror", None) or error
        where = getattr(error, "filename", None) or path
        raise WarehouseError(f"{where}: {cause}. The database is unchanged.") from None


@contextmanager
def trying(db: Location) -> Iterator[Change]:
    """A change to a copy that is thrown away. It needs no database, and takes no lock."""
    from warehouse.database.migration import open_store

    path, was_built = database_path(db), False
    with tempfile.TemporaryDirectory() as folder:
        copy = Path(folder, COPY_NAME)
        if path.exists():
            with reading(db, built=False) as database:
                was_built = database.is_built()
                shutil.copyfile(path, copy)
        with open_store(copy, is_older=path.exists() and not was_built) as connection:
            yield Change(connection, Path(folder), was_built)
