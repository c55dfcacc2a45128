"""Decisions rest on codes. Free text and names decide nothing."""

import random

import duckdb
import pytest
from pytest import approx

import warehouse
from tests.commands import assert_same_tables, column, one, printed
from tests.inputs import FIXTURES

PHRASES = [
    "Estimated by us",
    "measured directly, not estimated",
    "women aged 15-49, not 15-44",
    "Table 7.3",
    "Table 7.6",
    "derived from UN estimates",
    "assumed to be 1: no abortion rate",
    "tfr borrowed from bdhs",
    "Change of method for Ci.",
    "Partial: interpolated",
]
# Every other text is a key or a code, and must stay as it is.
PROSE = ("derivation", "note", "citation", "caveat")


@pytest.mark.parametrize("seed", [1, 2])
def test_no_free_text_changes_a_number_a_flag_or_a_default(own, tmp_path, seed):
    db = tmp_path / "warehouse.duckdb"
    db.write_bytes(own.read_bytes())
    phrases = random.Random(seed).sample(PHRASES, len(PHRASES))
    with duckdb.connect(db) as connection:
        for table, name in (
            ("observations", "derivation"),
            ("observations", "note"),
            ("loads", "citation"),
        ):
            connection.execute(
                f"update store.{table} set {name} = $phrases[1 + (hash(rowid, $name) % 10)::int]",
                {"phrases": phrases, "name": name},
            )
        connection.execute("update store.build_steps set last_load_id = null")
    warehouse.load(FIXTURES / "islands.csv", build=False, source="scratch", db=db)
    warehouse.unload("scratch", db=db)
    assert set(column(db, "select derivation from measures")) >= set(PHRASES)
    assert_same_tables(db, own, but=(*PROSE, "loaded_at"))
    for question in (warehouse.show, warehouse.decompose, warehouse.target):
        before, after = (question("Bangladesh", db=path) for path in (own, db))
        assert before[["source", "method"]].equals(after[["source", "method"]])


def test_a_copy_of_a_method_keeps_its_warning(copy, tmp_path):
    (sheet := tmp_path / "mics.csv").write_text(
        "country,survey,tfr,amenorrhea_mean_months\nFiji,2010,3,6.5\n"
    )
    warehouse.load(sheet, build=False, db=copy)
    warehouse.add_method("mine", "amenorrhea", db=copy)
    for method in ("amenorrhea", "mine"):
        assert "abstinence" in printed("show", "Fiji", "--method", method, db=copy)


def test_a_setting_may_equal_the_surveys_own_value_or_any_other(bundled):
    start = {"source": "bdhs", "method": "classic_median", "db": bundled}
    [ca] = warehouse.simulate("Bangladesh", {"total_abortion_rate": 0.246}, **start)["ca"]
    assert ca == approx(2.3 / (2.3 + 0.4 * 1.64 * 0.246))


def test_a_switch_is_not_set_by_a_word(bundled):
    with pytest.raises(warehouse.WarehouseError, match="exact"):
        warehouse.decompose("Bangladesh", exact="false", db=bundled)


def test_the_command_and_the_table_have_one_demand(bundled):
    asked = warehouse.target("Bangladesh", source="south_asia", db=bundled).iloc[0]
    keys = {key: asked[key] for key in ("source", "method", "survey_id", "dimension", "lever")}
    assert asked["demand_percent"] == one(bundled, "targets", **keys)["demand_percent"] == 74.0
