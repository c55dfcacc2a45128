"""Serve the dashboards of the folder `boards` with dbt-charts, which is an optional extra."""

import os
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from importlib.util import find_spec
from pathlib import Path

from loaders.errors import WarehouseError
from loaders.observations.names import literal
from warehouse.database.locations import PROJECT
from warehouse.database.reading import Location, reading
from warehouse.sharing.dictionary import ANALYTICS, described_tables

_COPY = "boards.duckdb"


@contextmanager
def boards_project(db: Location) -> Iterator[Path]:
    """A temporary folder with the boards and a copy of `analytics`.

    With a copy, the tool holds no lock on the warehouse, and runs none of its views.
    """
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name).resolve()
        shutil.copytree(PROJECT / "boards", folder, dirs_exist_ok=True)
        with reading(db, writable=folder) as database:
            run = database.connection.execute
            run(f"attach {literal(folder / _COPY)} as copied; create schema copied.{ANALYTICS}")
            for table in described_tables(database):
                if table.schema == ANALYTICS:
                    run(f"create table copied.{table.relation} as from {table.relation}")
        yield folder


def run_dct(folder: Path, *arguments: str) -> int:
    """Run the command of dbt-charts in such a folder, with its telemetry off."""
    program = shutil.which("dct", path=Path(sys.executable).parent) or shutil.which("dct")
    if not (program and find_spec("dbt_charts")):
        raise WarehouseError(
            'The boards need the extra `boards`. In a clone: pip install ".[boards]"'
        )
    settings = {"DO_NOT_TRACK": "1", "WAREHOUSE_DB": str(folder / _COPY)}
    return subprocess.call(
        [program, *arguments, "--no-cache"], cwd=folder, env=os.environ | settings
    )


def boards(*, port: int = 8050, db: Location = None) -> None:
    """Serve the dashboards on this machine until Ctrl-C. They show the tables as they are now."""
    with boards_project(db) as folder, suppress(KeyboardInterrupt):
        if run_dct(folder, "serve", "--host", "127.0.0.1", "--port", str(port)):
            raise WarehouseError("dbt-charts stopped with an error, which is printed above.")
