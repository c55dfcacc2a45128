"""Run the product as a user would, and look into what it wrote."""

import hashlib
import json
import subprocess
import sys
from pathlib import Path

import duckdb

ROOT = Path(__file__).parents[1]
BIN = Path(sys.executable).parent


def command(*arguments, db=None):
    return [str(part) for part in (BIN / "warehouse", *(("--db", db) if db else ()), *arguments)]


def run(*arguments, db=None, status=0, **options):
    done = subprocess.run(
        command(*arguments, db=db), capture_output=True, text=True, timeout=300, **options
    )
    assert "Traceback" not in done.stderr, done.stderr
    assert done.returncode == status, done.stdout + done.stderr
    return done


def refusal(*arguments, **options):
    """The message of a command that must fail."""
    done = run(*arguments, status=1, **options)
    assert done.stdout == ""
    return done.stderr


def printed(*arguments, db):
    """What a command prints, on one line, since it wraps its sentences."""
    return " ".join(run(*arguments, db=db).stdout.split())


def printed_rows(*arguments, db):
    return json.loads(run(*arguments, "--format", "json", db=db).stdout)


def query(db, sql, *parameters):
    with duckdb.connect() as connection:
        connection.execute(f"attach '{str(db).replace(chr(39), chr(39) * 2)}' as db (read_only)")
        cursor = connection.execute("use db").execute(sql, parameters)
        names = [column[0] for column in cursor.description]
        return [dict(zip(names, row, strict=True)) for row in cursor.fetchall()]


def column(db, sql, *parameters):
    return [next(iter(row.values())) for row in query(db, sql, *parameters)]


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
