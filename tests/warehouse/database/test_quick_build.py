"""A write repeats what dbt compiled, and gives what dbt would."""

import random

import duckdb
import yaml

import warehouse
from tests import synthetic
from tests.commands import ROOT, assert_same_tables, column, run
from tests.inputs import FIXTURES
from warehouse.database import builders, quick_build


def test_a_seeded_sequence_of_writes_gives_the_tables_of_a_build(copy, tmp_path, monkeypatch):
    synthetic.published_figures(3).to_csv(tmp_path / "figures.csv", index=False)
    writes = [
        ("load", FIXTURES / "islands.csv", tmp_path / "figures.csv"),
        ("method", "add", "mine", "--like", "classic_median", "--set", "tf=14"),
        ("combine", "filled", "bdhs", "haq2018"),
        ("simulate", "Bangladesh", "--set", "cpr_percent=70", "--save", "push"),
        ("plan", "Bangladesh", "--cpr", "2035=72", "--mix", "2035:pill=100", "--save", "reach"),
    ]
    random.Random(7).shuffle(writes)
    with monkeypatch.context() as patch:
        patch.delattr(builders, "DbtBuild")
        for write in writes:
            run(*write, db=copy)
    quick = tmp_path / "quick.duckdb"
    quick.write_bytes(copy.read_bytes())
    run("build", db=copy)
    assert_same_tables(copy, quick)


def test_it_runs_under_the_settings_of_the_profile():
    profile = yaml.safe_load((ROOT / "profiles.yml").read_bytes())["fertility_warehouse"]
    settings = profile["outputs"]["duckdb"]["settings"]
    del settings["memory_limit"]
    assert settings == quick_build.SETTINGS


def test_an_analysts_table_among_our_steps_survives_a_load(copy):
    with duckdb.connect(copy) as connection:
        connection.execute("""create table intermediate.int_mine as select 42;
            comment on table intermediate.int_mine is 'Mine'""")
    warehouse.load(FIXTURES / "islands.csv", db=copy)
    assert column(copy, "from intermediate.int_mine") == [42]
