"""Build or test on any system: `python tasks.py build`, or `python tasks.py test`.

Each task first installs what it needs into .venv. `make` runs the same tasks.
"""

import os
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
BIN = VENV / ("Scripts" if os.name == "nt" else "bin")
PIP = "python -m pip install --quiet"
TASKS = {
    "install": [],
    "build": ["python -m warehouse build"],
    "test": ["python -m pytest --numprocesses 2 --dist loadfile"],
    "lint": [
        "ruff check .",
        "ruff format --check .",
        "mypy",
        "lint-imports --no-cache",
        "sqlfluff lint --processes 2 models tests/dbt",
    ],
    "docs": ["python -m tests.generated_docs"],
    "benchmark": ["python -m tests.benchmark"],
}


def run(line: str, must_work: bool = True) -> None:
    program, *arguments = line.split()
    status = subprocess.call([str(BIN / program), *arguments], cwd=ROOT)
    if status and must_work:
        sys.exit(status)


def install(for_developers: bool) -> None:
    """A user gets the product alone. The lock file fixes the versions for both."""
    done = VENV / ("installed-dev" if for_developers else "installed")
    changed = max((ROOT / name).stat().st_mtime for name in ("pyproject.toml", "requirements.lock"))
    if done.exists() and done.stat().st_mtime >= changed:
        return
    if not (3, 11) <= sys.version_info[:2] <= (3, 13):
        sys.exit("This needs Python 3.11, 3.12 or 3.13: its dbt does not run on 3.14.")
    print("Installing into .venv...", flush=True)
    venv.create(VENV, with_pip=True, symlinks=os.name != "nt")
    project = ".[dev,postgres,boards]" if for_developers else "."
    run(f"{PIP} --constraint requirements.lock --editable {project}")
    run("python -m compileall -q loaders warehouse")
    done.touch()
    (VENV / "installed").touch()


def main() -> None:
    task = sys.argv[1] if len(sys.argv) == 2 else ""
    if task not in TASKS:
        sys.exit(f"Usage: python tasks.py {'|'.join(TASKS)}")
    install(for_developers=task not in ("install", "build"))
    if task == "test" and not (VENV / "old-driver").exists():
        # A driver as old as those in BI tools, kept apart from ours. Its test skips without it.
        options = "--no-deps --only-binary duckdb --target .venv/old-driver"
        run(f"{PIP} {options} duckdb==1.1.3", must_work=False)
    for line in TASKS[task]:
        run(line)


if __name__ == "__main__":
    main()
