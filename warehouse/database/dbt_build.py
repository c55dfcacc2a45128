"""Run `dbt build` on a working copy, out of sight."""

import json
import os
import shutil
import subprocess
import sys
from contextlib import suppress
from pathlib import Path

from loaders.errors import WarehouseError
from warehouse.database import cache
from warehouse.database.locations import COPY_NAME, PROJECT, project_cache
from warehouse.database.progress import BUILDING, Progress, silent
from warehouse.database.quick_build import FAILED
from warehouse.database.steps import Relation

_PARSED = Path("target", "partial_parse.msgpack")


class DbtBuild:
    """Starts the process at once, so that dbt's slow import and parse overlap the load."""

    def __init__(self, folder: Path, project: str) -> None:
        self._cache, self._parsed = project_cache(project) / _PARSED.name, folder / _PARSED
        self._parsed.parent.mkdir()
        with suppress(OSError):
            shutil.copyfile(self._cache, self._parsed)
        options = [
            *("--project-dir", PROJECT, "--profiles-dir", PROJECT),
            *("--target-path", self._parsed.parent, "--log-path", folder),
            *("--log-level", "none", "--log-level-file", "none", "--no-write-json"),
        ]
        # Settings meant for the user's own dbt projects must not reach ours.
        environment = {k: v for k, v in os.environ.items() if not k.startswith("DBT_")}
        self._process = subprocess.Popen(
            [sys.executable, "-P", Path(__file__).with_name("dbt_worker.py"), *map(str, options)],
            cwd=folder,
            env=environment | {"WAREHOUSE_DB": COPY_NAME, "TMPDIR": str(folder), "PYTHONUTF8": "1"},
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            encoding="utf-8",
            errors="replace",
        )

    def stop(self) -> None:
        self._process.kill()
        with suppress(OSError, ValueError):
            self._process.communicate()

    def planned_relations(self) -> list[Relation]:
        """The tables and views that a build would make."""
        return [Relation(*names) for names in self._next_answer(silent)]

    def run(self, progress: Progress, unit_tests: bool, threads: int) -> None:
        """Unit tests check the formulas, not the data, so a load can do without them."""
        arguments = ["build", "--threads", str(threads)]
        if not unit_tests:
            arguments += ["--exclude-resource-type", "unit_test"]
        assert self._process.stdin
        with suppress(OSError):  # If the worker has exited, its output gives the error.
            print(json.dumps(arguments), file=self._process.stdin, flush=True)
        self._next_answer(progress)
        self.stop()
        if not self._cache.exists() and self._parsed.exists():
            cache.keep(self._cache, self._parsed.read_bytes())

    def _next_answer(self, progress: Progress) -> list[list[str]]:
        """Read the worker's messages up to its answer, or raise its failure."""
        assert self._process.stdout
        output: list[str] = []
        for line in self._process.stdout:
            if not line.startswith('{"kind"'):
                output += line.strip().splitlines()
                continue
            message = json.loads(line)
            if message["kind"] == "progress":
                progress(BUILDING, message["done"], message["total"])
            elif message["kind"] == "answer":
                return list(message["relations"])
            else:
                raise WarehouseError("\n".join([FAILED, *message["causes"]]))
        raise WarehouseError(
            "\n".join([FAILED, *(output[-20:] or ["dbt stopped without a word."])])
        )
