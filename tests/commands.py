"""Run the product as a user would, and look into what it wrote."""

import hashlib
import json
import os
import shlex
import signal
import subprocess
import sys
from contextlib import chdir, contextmanager, nullcontext
from functools import cache
from pathlib import Path
from unittest.mock import patch

import duckdb
import pytest
from click.testing import CliRunner

from loaders.observations.names import literal
from warehouse.cli import app

ROOT = Path(__file__).parents[1]
BIN = Path(sys.executable).parent
STOPS = [getattr(signal, "SIGKILL", signal.SIGTERM), signal.SIGINT]
posix_only = pytest.mark.skipif(
    os.name != "posix", reason="needs POSIX signals, limits or file modes"
)


def command(*arguments, db=None):
    return [
        str(part)
        for part in (
            sys.executable,
            "-P",
            "-m",
            "warehouse",
            *(("--db", db) if db else ()),
            *arguments,
        )
    ]


def run(*arguments, db=None, status=0, cwd=".", env=None):
    """A command, in this process."""
    words = [str(word) for word in (*(("--db", db) if db else ()), *arguments)]
    with chdir(cwd), patch.dict(os.environ, env or {}):
        done = CliRunner().invoke(app, words, prog_name="warehouse", catch_exceptions=False)
    assert done.exit_code == status, done.output
    return done


def run_apart(*arguments, db=None, status=0, **options):
    """A command in a process of its own, for what depends on locks, limits or a fresh start."""
    done = subprocess.run(
        command(*arguments, db=db), capture_output=True, encoding="utf-8", timeout=300, **options
    )
    assert "Traceback" not in done.stderr, done.stderr
    assert done.returncode == status, done.stdout + done.stderr
    return done


@contextmanager
def started(*arguments, db):
    """A command in a process group of its own, which Ctrl-C would reach as a whole."""
    with subprocess.Popen(
        command(*arguments, db=db),
        stdout=subprocess.DEVNULL,
        stderr=subprocess.PIPE,
        text=True,
        start_new_session=True,
        # A shell makes its background jobs, and so perhaps these tests, deaf to Ctrl-C.
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        try:
            yield process
        finally:
            process.kill()


def reach(process, step):
    assert any(line.startswith(step) for line in process.stderr), f"It never said {step}."


def interrupt(process, stop):
    (os.killpg if stop == signal.SIGINT else os.kill)(process.pid, stop)
    assert "Traceback" not in process.communicate(timeout=60)[1]
    assert process.returncode != 0


def refusal(*arguments, **options):
    """The message of a command that must fail."""
    done = run(*arguments, status=1, **options)
    assert done.stdout == ""
    return done.stderr


def advised(message):
    """The arguments of the command that a refusal ends with."""
    program, *arguments = shlex.split(message.splitlines()[-1])
    assert program == "warehouse", message
    return arguments


def printed(*arguments, db):
    """What a command prints, on one line, since it wraps its sentences."""
    return " ".join(run(*arguments, db=db).stdout.split())


def printed_rows(*arguments, db):
    return json.loads(run(*arguments, "--format", "json", db=db).stdout)


def _attached(db):
    connection = duckdb.connect()
    connection.execute(f"attach {literal(db)} as db (read_only); use db")
    return connection


_kept_open = cache(_attached)


def query(db, sql, *parameters):
    """A shared warehouse never changes, so its connection is kept."""
    is_shared = Path(db).with_name("done").exists()
    with nullcontext(_kept_open(db)) if is_shared else _attached(db) as connection:
        cursor = connection.execute(sql, parameters)
        names = [column[0] for column in cursor.description]
        return [dict(zip(names, row, strict=True)) for row in cursor.fetchall()]


def column(db, sql, *parameters):
    return [next(iter(row.values())) for row in query(db, sql, *parameters)]


def tables(db):
    return column(db, "select distinct table_name from data_dictionary order by 1")


def analytics_tables(db):
    return column(db, "select distinct table_name from analytics_dictionary order by 1")


def rows(db, table, **where):
    conditions = " and ".join(f"{name} is not distinct from ?" for name in where) or "true"
    return query(db, f"select * from {table} where {conditions} order by all", *where.values())


def one(db, table, **where):
    [row] = rows(db, table, **where)
    return row


def pick(row, *names):
    return [row[name] for name in names]


def fingerprint(path):
    return hashlib.sha256(Path(path).read_bytes()).hexdigest()


def assert_same_tables(db, other, but=(), schemas=("main", "analytics"), but_tables=("revisions",)):
    """In `main` and `analytics`, leaving out the columns whose names end in one of `but`.

    Sums over many rows are added in no fixed order, and may differ in their last bits.
    """
    with duckdb.connect() as connection:
        for path, name in ((db, "one"), (other, "other")):
            connection.execute(f"attach {literal(path)} as {name} (read_only)")
        found = connection.execute(
            """select schema_name || '.' || table_name, list((column_name, data_type))
            from duckdb_columns() where database_name = 'one' and not internal
                and list_contains(?, schema_name) and not list_contains(?::text[], table_name)
            group by all""",
            [list(schemas), list(but_tables)],
        ).fetchall()
        assert len(found) > 10
        for table, columns in found:
            shown = ", ".join(
                f'round("{name}" + 1e-10 * pi(), 6)' if kind == "DOUBLE" else f'"{name}"'
                for name, kind in columns
                if not name.endswith(but)
            )
            ours, theirs = (f"select {shown} from {side}.{table}" for side in ("one", "other"))
            differing = f"({ours} except all {theirs}) union all ({theirs} except all {ours})"
            assert connection.execute(f"{differing} limit 4").fetchall() == [], table
