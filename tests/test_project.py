"""The checkout as a maintainer uses it."""

import ast
import json
import os
import shutil
import subprocess
import sys

import duckdb
import pytest

from tests.commands import ROOT, analytics_tables, column, rows, tables

# import-linter checks the packages. These folders are none, and may import only this of ours.
LAYERS = {"migrations": "loaders.store.schema", "models": "warehouse.formulas"}


def imports(path):
    for node in ast.walk(ast.parse(path.read_bytes())):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            yield node.module


@pytest.mark.parametrize("folder", LAYERS)
def test_imports_run_one_way(folder):
    found = {module for path in (ROOT / folder).rglob("*.py") for module in imports(path)}
    ours = {module for module in found if module.startswith(("loaders", "warehouse", "tests"))}
    assert ours and all(module.startswith(LAYERS[folder]) for module in ours)


@pytest.fixture
def plain(tmp_path):
    """Run a tool in the checkout, with what it writes kept out of it."""

    def call(db, program, *arguments):
        places = {"DBT_TARGET_PATH": tmp_path / "target", "DBT_LOG_PATH": tmp_path / "logs"}
        environment = os.environ | {k: str(v) for k, v in (places | {"WAREHOUSE_DB": db}).items()}
        module = {"dbt": "dbt.cli.main"}.get(program, program)
        return subprocess.run(
            [sys.executable, "-m", module, *arguments],
            cwd=ROOT,
            env=environment,
            capture_output=True,
            text=True,
            errors="replace",
        )

    return call


def test_plain_alembic_and_dbt_work_on_an_empty_store(plain, tmp_path):
    db = tmp_path / "empty.duckdb"
    for command in ("alembic upgrade head", "dbt build", "dbt docs generate"):
        done = plain(db, *command.split())
        assert done.returncode == 0, done.stdout[-3000:] + done.stderr
    assert rows(db, "indices") == [] and (tmp_path / "target" / "index.html").exists()


def test_every_dbt_test_fails_on_bad_rows(own, plain, tmp_path):
    db = shutil.copyfile(own, tmp_path / "damaged.duckdb")
    damage = """
        update indices set tfr_predicted = tfr_predicted + 1, warning = null, method = 'gone'
            where method = 'classic';
        update data_dictionary set description = null;
        update analytics_dictionary set description = null;
        update measures set evidence = 'guessed';
        update analytics.age_changes set marriage_births = 1;
        update analytics.periods set tfr_change = 9;
        update analytics.changes set change_births = 9;
        update analytics.countries set country_iso3 = lower(country_iso3);
        update analytics.subgroups set dimension = upper(dimension);
        update analytics.contraceptives set contraceptive = upper(contraceptive);
        update analytics.indicators set indicator = upper(indicator);
        update effects set births_inhibited = 1;
        update decomposition set change_births = 1;
        update exact_decomposition set change_births = 1;
        update gaps set gap_births = 1;
        update targets set reason = null;
        update trends set reason = null;
        update associations set reason = null;
        update marriage_scenarios set reason = null;
        delete from countries where country = 'Fiji';
        delete from surveys where country_iso3 = 'TON';
        delete from sources where source = 'islands';
    """
    views = "select view_name from duckdb_views() where schema_name = 'main' and not internal"
    as_tables = "".join(
        f"create table t as from {name}; drop view {name}; alter table t rename to {name};"
        for name in column(db, views)
    )
    doubles = [f"insert into {name} from {name}" for name in tables(db)]
    doubles += [f"insert into analytics.{t} from analytics.{t}" for t in analytics_tables(db)]
    with duckdb.connect(db) as connection:
        connection.execute(as_tables + damage + ";".join(doubles))
    plain(db, "dbt", "test", "--resource-type", "test")
    results = json.loads((tmp_path / "target" / "run_results.json").read_text("utf-8"))["results"]
    results = [result for result in results if result["unique_id"].startswith("test.")]
    assert len(results) > 30
    assert [result["unique_id"] for result in results if result["status"] != "fail"] == []
