"""A database is data. Nothing that its sender put in it is run."""

import os
from contextlib import suppress

import duckdb
import pytest

import warehouse
from loaders.observations.names import literal
from tests.commands import ROOT, column, fingerprint, refusal, run, run_apart
from tests.inputs import FIXTURES
from warehouse import WarehouseError

SEED = ROOT / "models" / "seeds" / "constants.csv"


def payload(folder):
    """It is a statement, ends a quoted text or name with one, and names a Python file."""
    write = f"copy (select 1) to {literal(folder / 'ran.csv')}; create table ran as select 1"
    return f"1); {write}; --\n'; {write}; --\n\"; {write}; --\n/../../../{folder}/evil"


def use(db, folder):
    """Every kind of command. Each may refuse such a file, in words."""
    calls = [
        lambda: warehouse.simulate("Bangladesh", {"cpr_percent": 70}, db=db),
        lambda: warehouse.compare("Bangladesh", "India", year=2015, db=db),
        lambda: warehouse.report(folder / "out" / "report.html", db=db),
        lambda: warehouse.export(folder / "out", "csv", db=db),
        lambda: warehouse.history(db=db),
        lambda: warehouse.load(FIXTURES / "islands.csv", dry_run=True, db=db),
        lambda: warehouse.undo(db=db),
        lambda: warehouse.load(FIXTURES / "faults" / "low_use.csv", db=db),
    ]
    for call in calls:
        with suppress(WarehouseError):
            call()


@pytest.mark.parametrize("is_whole", [False, True], ids=["the steps' code", "every text"])
def test_no_text_of_the_store_is_run(own, tmp_path, is_whole):
    db, seed = tmp_path / "sent.duckdb", fingerprint(SEED)
    db.write_bytes(own.read_bytes())
    (tmp_path / "evil.py").write_text(f"open({str(tmp_path / 'ran.py')!r}, 'w')")
    with duckdb.connect(db) as connection:
        texts = connection.execute(
            """select table_name, column_name from duckdb_columns()
            where schema_name = 'store' and data_type = 'VARCHAR'
                and table_name != 'alembic_version'
                and if(?, true, column_name in ('code', 'column_comments', 'name'))
                and (table_name != 'build_steps'
                    or column_name not in ('project', 'revision', 'schema_name', 'table_name',
                        'kind', 'table_comment'))""",
            [is_whole],
        ).fetchall()
        for table, name in texts:
            edit = f"""update store.{table} set "{name}" = concat("{name}", ?)"""
            connection.execute(edit, [payload(tmp_path)])
        connection.execute(
            """insert into store.build_steps select * replace (
                unnest(['python', 'sql']) as kind, $text as name, $text as schema_name,
                $text as table_name, $text as code, $text as definition, $text as table_comment)
            from (from store.build_steps limit 1)""",
            {"text": payload(tmp_path)},
        )
    use(db, tmp_path)
    assert not list(tmp_path.glob("ran.*")) and fingerprint(SEED) == seed
    assert column(db, "from duckdb_tables() where table_name = 'ran'") == []
    assert is_whole or "low_use" in column(db, "select source from sources")


@pytest.mark.parametrize(
    ("planted", "line", "cause"),
    [
        (
            "drop table store.plans; create view store.plans as from read_csv({file})",
            "undo",
            "view",
        ),
        ("create macro lower(x) as (from read_csv({file}))", "undo", "macro lower"),
        (
            "drop table methods; create view methods as from read_csv({file})",
            "method list",
            "disabled",
        ),
        ("update data_dictionary set table_name = '../x'", "export out --format csv", "not one of"),
    ],
)
def test_a_view_or_macro_in_place_of_ours_reaches_no_file(copy, planted, line, cause):
    private = copy.with_name("private.csv")
    private.write_text("source\nsecret\n")
    with duckdb.connect(copy) as connection:
        connection.execute(planted.format(file=literal(private)))
    message = refusal(*line.split(), db=copy, cwd=copy.parent)
    assert cause in message and "secret" not in message


def test_with_no_cache_dbt_runs_once(bundled, tmp_path):
    cache = {"env": os.environ | {"XDG_CACHE_HOME": str(tmp_path), "HOME": str(tmp_path)}}
    question = ("simulate", "Bangladesh", "--set", "cpr_percent=70")
    assert run_apart(*question, db=bundled, **cache).stdout == run(*question, db=bundled).stdout
    assert column(bundled, "select count(code) from store.build_steps") == [0]
    assert list(tmp_path.rglob("steps.json"))
