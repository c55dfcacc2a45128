"""Run `dbt build` on a working copy, out of sight."""

import hashlib
import json
import os
import shutil
import subprocess
import sys
from contextlib import suppress
from pathlib import Path

import platformdirs

from loaders.errors import WarehouseError
from warehouse.database.locations import PROJECT
from warehouse.database.progress import Progress

# dbt names its catalog after the file, so the copy's name is fixed.
COPY_NAME = "warehouse.duckdb"
_PARSED = Path("target", "partial_parse.msgpack")


def cache_folder() -> Path:
    return platformdirs.user_cache_path("fertility-warehouse")


def _parse_cache() -> Path:
    """Where dbt's parse of exactly these project files is kept between builds."""
    files = [*PROJECT.glob("*.yml"), *PROJECT.glob("models/**/*.*"), *PROJECT.glob("tests/dbt/*.*")]
    content = hashlib.sha256(
        b"".join(f.name.encode() + f.read_bytes() for f in sorted(files) if f.suffix != ".pyc")
    )
    place = hashlib.sha256(os.fsencode(PROJECT) + os.fsencode(sys.prefix))
    return cache_folder() / f"parse-{place.hexdigest()[:12]}" / content.hexdigest()[:12]


class DbtBuild:
    """Starts the process at once, so that dbt's slow import and parse overlap the load."""

    def __init__(self, folder: Path) -> None:
        self._cache, self._parsed = _parse_cache(), folder / _PARSED
        self._parsed.parent.mkdir()
        with suppress(OSError):
            shutil.copyfile(self._cache, self._parsed)
        options = [
            *("--project-dir", PROJECT, "--profiles-dir", PROJECT),
            *("--target-path", self._parsed.parent, "--log-path", folder),
            *("--log-level", "none", "--log-level-file", "none", "--no-write-json"),
            # One thread compiles the next model while DuckDB runs the other's.
            *("--threads", "2"),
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

    def run(self, progress: Progress, unit_tests: bool, select: str | None = None) -> None:
        """Unit tests check the formulas, not the data, so a load can do without them."""
        arguments = ["build", *(() if unit_tests else ("--exclude-resource-type", "unit_test"))]
        arguments += ["--select", select] if select else []
        progress("Building and testing the tables", 0, 0)
        outcome, output = self._converse(arguments, progress)
        self.stop()
        if not outcome.get("success"):
            causes = outcome.get("failures") or output[-20:] or ["dbt stopped without a word."]
            raise WarehouseError(
                "\n".join(["The build failed, and the database is unchanged.", *causes])
            )
        with suppress(OSError):  # The cache only saves time.
            if not self._cache.exists():
                shutil.rmtree(self._cache.parent, ignore_errors=True)
                self._cache.parent.mkdir(parents=True)
                partial = shutil.copyfile(self._parsed, f"{self._cache}.{os.getpid()}")
                Path(partial).replace(self._cache)

    def _converse(
        self, arguments: list[str], progress: Progress
    ) -> tuple[dict[str, list[str]], list[str]]:
        """The worker's last message, and whatever else it printed."""
        assert self._process.stdin and self._process.stdout
        with suppress(OSError):  # It has ended, and its output says why.
            print(json.dumps(arguments), file=self._process.stdin, flush=True)
        output: list[str] = []
        for line in self._process.stdout:
            if line.startswith('{"done"'):
                progress("Building and testing the tables", *json.loads(line).values())
            elif line.startswith('{"success"'):
                return json.loads(line), output
            elif line.strip():
                output.append(line.rstrip())
        return {}, output
