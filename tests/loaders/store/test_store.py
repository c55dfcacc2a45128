"""The store: its migrations, and what a load does to it."""

import json

import duckdb
import pytest
import sqlalchemy as sa

import warehouse
from loaders.observations.names import literal
from loaders.store import methods, saved, schema
from loaders.store.settings import parse_settings
from tests import synthetic
from tests.commands import column, fingerprint, one, pick, posix_only, query, refusal, rows, run
from tests.dhs_server import api_row
from warehouse import WarehouseError
from warehouse.database.locations import revisions
from warehouse.database.migration import migrate, open_store


@pytest.fixture
def db(tmp_path):
    return tmp_path / "warehouse.duckdb"


@pytest.fixture
def load(db):
    def without_build(text, name="mine.csv", **options):
        db.with_name(name).write_text(text)
        return warehouse.load(db.with_name(name), build=False, db=db, **options).iloc[0]

    return without_build


def test_the_migrations_give_the_schema(db):
    with schema.open_engine(db).begin() as connection:
        migrate(connection)
    declared = db.with_name("declared.duckdb")
    with open_store(declared):
        pass
    for shape in (
        "table_name, column_name, data_type, is_nullable from duckdb_columns()",
        "table_name, constraint_type, constraint_column_names from duckdb_constraints()",
    ):
        sql = f"""select {shape} where schema_name = 'store' order by all"""
        assert query(db, sql) == query(declared, sql) != []


@pytest.mark.parametrize("revision", revisions())
def test_a_database_of_each_revision_upgrades_whole(db, bundled, load, revision):
    engine = schema.open_engine(db)
    with engine.begin() as connection:
        migrate(connection, revision)
    with duckdb.connect(db) as connection:
        connection.execute(f"attach {literal(bundled)} as today (read_only)")
        for table in ("sources", "loads", "countries", "surveys", "populations", "observations"):
            names = ", ".join(f'"{name}"' for name in connection.table(f"store.{table}").columns)
            connection.execute(f"insert into store.{table} select {names} from today.store.{table}")
        if revision >= "0004":
            connection.execute("insert into store.survey_labels from today.store.survey_labels")
    assert column(db, "from store.alembic_version") == [revision]
    before = rows(db, "store.observations")
    load("country,survey,tfr\nFiji,2000,4\n")
    assert column(db, "from store.alembic_version") == revisions()[-1:]
    after = [row for row in rows(db, "store.observations") if row["source"] != "mine"]
    assert [pick(row, *before[0]) for row in after] == [list(row.values()) for row in before]


def test_a_load_replaces_what_it_repeats_and_twice_changes_nothing(db, load):
    first = "country,survey,tfr,tmfr\nFiji,2000,4,8\n"
    assert pick(load(first), "source", "added") == ["mine", 2]
    before = fingerprint(db)
    assert load(first)["unchanged"] == 2 and fingerprint(db) == before
    stored = load("country,survey,tfr,tar\nFiji,2000,4.5,0.2\n", "later.csv", source="mine")
    assert pick(stored, "added", "replaced") == [1, 1]
    sql = "select measure, value, origin from store.observations join store.loads using (load_id)"
    assert sorted(tuple(row.values()) for row in query(db, sql)) == [
        ("tfr", 4.5, "later.csv"),
        ("tmfr", 8, "mine.csv"),
        ("total_abortion_rate", 0.2, "later.csv"),
    ]


@posix_only
def test_text_that_is_not_unicode_is_stored_as_far_as_it_can_be(db, load):
    row = api_row("NP2016DHS", "FE_FRTR_W_TFR", 2, "Region", "Far\ud800\n\0west")
    load(json.dumps([row]), "caf\udce9.json", citation="caf\udce9")
    assert one(db, "store.observations")["subgroup"] == "Far? west"
    assert one(db, "store.loads")["origin"] == "caf?.json"


def test_a_survey_takes_its_dhs_id_once_that_is_known(db, load):
    load("country,survey,tfr\nBenin,2011-12,4.9\n")
    assert column(db, "select survey_id from store.surveys") == ["BEN2011"]
    load("country,survey,survey_label,tmfr\nBenin,BJ2012DHS,2011-12,7\n", "other.csv")
    assert column(db, "select survey_id from store.observations") == ["BJ2012DHS"] * 2
    assert pick(one(db, "store.surveys"), "survey_year", "survey_label") == [2012, "2011-12"]


def test_replacing_a_measure_drops_the_covariance_that_it_was_part_of(db, load):
    synthetic.women().to_stata(db.with_name("women.dta"), write_index=False)
    warehouse.load(db.with_name("women.dta"), build=False, db=db)
    load("country,survey,total_abortion_rate\nZZZ,2015,0.3\n", source="microdata")
    assert rows(db, "store.replicates", subgroup="Total")
    load("country,survey,cpr_percent\nZZZ,2015,30\n", source="microdata")
    assert not rows(db, "store.replicates", subgroup="Total")
    assert rows(db, "store.replicates", subgroup="Urban")


def test_one_bad_file_stores_none(copy, tmp_path):
    (tmp_path / "good.csv").write_text("country,survey,tfr\nFiji,2000,4\n")
    (tmp_path / "bad.csv").write_text("country,survey,tfr\nFiji,2001,40\n")
    before = fingerprint(copy)
    message = refusal("load", "good.csv", "bad.csv", "absent.csv", db=copy, cwd=tmp_path)
    assert "bad.csv, row 2, column tfr: 40 is outside" in message and "absent.csv" in message
    assert fingerprint(copy) == before


def test_readers_warn_of_a_load_that_is_not_built(copy, load):
    load("country,survey,tfr\nFiji,2000,4\n", citation="The census of 2000")
    assert "lack the latest load" in run("show", "Bangladesh", db=copy).stderr
    assert one(copy, "store.sources", source="mine")["citation"] == "The census of 2000"


def test_methods_and_scenarios_are_added_and_removed(db):
    start = {"source": "s", "survey_id": "i", "dimension": "d", "subgroup": "g", "method": "m"}
    with open_store(db) as connection:

        def count(table):
            return connection.scalar(sa.select(sa.func.count()).select_from(table))

        tables = schema.methods, schema.effectiveness, schema.scenarios, schema.scenario_settings
        before = list(map(count, tables))
        for _ in range(2):
            methods.add_method(connection, "o'mine", "classic", parse_settings(["tf=14"]))
            saved.save_scenario(connection, "plan", start, parse_settings(["cc=0.4"]))
        assert [count(t) - n for t, n in zip(tables, before, strict=True)] == [1, 10, 1, 1]
        methods.remove_method(connection, "o'mine")
        saved.remove(connection, "plan")
        assert list(map(count, tables)) == before
        for name, like, setting, cause in [
            ("Classic", "classic", "tf=14", "bundled method"),
            ("mine", "clasic", "tf=14", "Did you mean classic"),
            ("mine", "classic", "cpr_percent=70", "cannot set cpr_percent"),
        ]:
            with pytest.raises(WarehouseError, match=cause):
                methods.add_method(connection, name, like, parse_settings([setting]))
