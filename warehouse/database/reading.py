"""Open a warehouse for reading. This module is on the path of every command: keep it light."""

import os
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from enum import Enum, auto
from functools import cached_property
from pathlib import Path
from typing import Any, TypeVar

import duckdb

from loaders.errors import WarehouseError
from loaders.observations.names import literal
from warehouse.database.interrupts import interruptible
from warehouse.database.locations import project_checksum, revisions

T = TypeVar("T")
# A row of a table or of an answer, by column.
Row = dict[str, Any]
Location = str | os.PathLike[str] | None


class BuildState(Enum):
    NOT_BUILT = auto()
    LACKS_A_LOAD = auto()
    OTHER_MODELS = auto()
    CURRENT = auto()


def database_path(db: Location) -> Path:
    return Path(db or os.environ.get("WAREHOUSE_DB") or "warehouse.duckdb").expanduser()


def confine(connection: duckdb.DuckDBPyConnection, folder: Path | None = None) -> None:
    """A view that a file holds may name any other file. From now on, SQL reaches only `folder`."""
    if folder:
        connection.execute(f"set allowed_directories = [{literal(folder)}]")
    connection.execute("set enable_external_access = false; set lock_configuration = true")


class Database:
    """A read-only connection, under a fixed name, since a file may be called `store.duckdb`."""

    def __init__(self, path: Path, writable: Path | None = None) -> None:
        """Only DuckDB opens the file: closing any other handle would drop this process's locks."""
        self.path, self.writable = path, writable and writable.resolve()
        self.warnings: list[str] = []
        if not path.exists():
            raise WarehouseError(f"There is no database at {path}. Run `warehouse build` first.")
        if path.is_dir():
            raise WarehouseError(f"{path} is a folder. Name a file with --db.")
        self.connection = duckdb.connect(config={"autoinstall_known_extensions": False})
        try:
            self._attach()
        except BaseException:
            self.connection.close()
            raise

    def _attach(self) -> None:
        try:
            file = literal(self.path.resolve())
            self.connection.execute(f"attach {file} as db (type duckdb, read_only); use db")
            confine(self.connection, self.writable)
            self.revision = self.value("select max(version_num) from store.alembic_version")
        except duckdb.CatalogException:
            raise WarehouseError(
                f"{self.path} is a DuckDB database, but not a fertility warehouse. "
                "Choose another file with --db."
            ) from None
        except duckdb.Error as error:
            raise unopenable(self.path, error) from None
        if self.revision not in revisions():
            raise WarehouseError(
                f"{self.path} was written by a newer release (revision {self.revision}). "
                "Upgrade fertility-warehouse to use it."
            )

    def rows(self, sql: str, **parameters: object) -> list[Row]:
        cursor = self.connection.execute(sql, parameters)
        names = [column[0] for column in cursor.description]
        return [dict(zip(names, row, strict=True)) for row in cursor.fetchall()]

    def records(self, kind: Callable[..., T], sql: str, **parameters: object) -> list[T]:
        """Each row as a record, whose fields are the query's columns."""
        return [kind(**row) for row in self.rows(sql, **parameters)]

    def tuples(self, sql: str, **parameters: object) -> list[tuple[Any, ...]]:
        return self.connection.execute(sql, parameters).fetchall()

    def column(self, sql: str, **parameters: object) -> list[Any]:
        return [row[0] for row in self.connection.execute(sql, parameters).fetchall()]

    def value(self, sql: str, **parameters: object) -> Any:
        return next(iter(self.column(sql, **parameters)), None)

    @cached_property
    def _state(self) -> BuildState:
        if self.revision != revisions()[-1]:
            return BuildState.NOT_BUILT
        [(is_built, is_loaded, projects)] = self.connection.execute(
            """select bool_and(revision is not distinct from $revision),
                bool_and(last_load_id is not distinct from (select max(load_id) from store.loads)),
                list(distinct project)
            from store.build_steps where kind != 'test'""",
            {"revision": self.revision},
        ).fetchall()
        if not is_built:
            return BuildState.NOT_BUILT
        if not is_loaded:
            return BuildState.LACKS_A_LOAD
        return BuildState.CURRENT if projects == [project_checksum()] else BuildState.OTHER_MODELS

    def is_built(self) -> bool:
        """Whether this release's tables are there."""
        return self._state is not BuildState.NOT_BUILT

    def is_current(self) -> bool:
        """Whether the tables reflect every load, and the installed models and constants."""
        return self._state is BuildState.CURRENT

    def why_a_build_is_due(self) -> str:
        if self._state is BuildState.OTHER_MODELS:
            return "The tables were not built from the installed models and constants"
        return "The tables lack the latest load"


def unopenable(path: Path, error: duckdb.Error) -> WarehouseError:
    if "not a valid DuckDB database" in str(error):
        return WarehouseError(f"{path} is not a DuckDB database. Choose another with --db.")
    if "Permission denied" in str(error):
        return WarehouseError(f"{path} cannot be read: Permission denied.")
    if any(sign in str(error) for sign in ("set lock", "handle conflict", "another process")):
        return WarehouseError(
            f"Another program has {path} open for writing. Close it, or have it connect "
            f"read-only. Nothing was changed. ({str(error).partition('. See also')[0]})"
        )
    return WarehouseError(f"{path} cannot be opened, and may be damaged: {error}")


@contextmanager
def reading(db: Location, built: bool = True, writable: Path | None = None) -> Iterator[Database]:
    """`built=False` is for commands that also make sense on the bare store.

    SQL can reach no file but the database, and those in the folder `writable`.
    """
    try:
        database = Database(database_path(db), writable)
    except OSError as error:
        raise WarehouseError(f"{database_path(db)} cannot be read: {error.strerror}.") from None
    with database.connection, interruptible(database.connection):
        try:
            if not database.is_current():
                if built and not database.is_built():
                    raise WarehouseError(
                        f"{database.path} is not built, or was built by an older release. "
                        "Run `warehouse build`."
                    )
                database.warnings.append(
                    f"{database.why_a_build_is_due()}, so a build is due. Run `warehouse build`."
                )
            yield database
        except (duckdb.CatalogException, duckdb.BinderException) as error:
            cause = str(error).splitlines()[0]
            raise WarehouseError(f"{cause} `warehouse build` restores the tables.") from None
        except (duckdb.IOException, duckdb.PermissionException) as error:
            raise WarehouseError(str(error)) from None


def require(db: Location) -> None:
    """Refuse unless there is a warehouse of ours."""
    with reading(db, built=False):
        pass
