"""Targets, simulations and saved scenarios."""

import shutil

import duckdb
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

import warehouse
from tests.commands import assert_same_tables, column, one, pick, printed, query, refusal, rows, run
from warehouse import WarehouseError

RESULTS = ("cm", "cc", "ca", "ci", "tfr_predicted")
FIJI = {"survey": 2010, "method": "classic"}
STARTS = [
    {"country": "Bangladesh", "source": "rabbi2018", "method": "breastfeeding"},
    {"country": "Bangladesh", "source": "haq2018", "method": "classic", "survey": 2004},
    {"country": "Tonga", "method": "classic_median"},
    {"country": "Fiji", "method": "mine"},
    {"country": "Colombia", "method": "revised2015"},
    {"country": "ZZZ", "subgroup": "Rural", "method": "breastfeeding"},
]


def simulated(db, country, changes, **start):
    return warehouse.simulate(country, changes, db=db, **start).iloc[0]


@pytest.mark.parametrize("start", STARTS)
def test_a_simulation_of_nothing_equals_the_indices_exactly(own, start):
    row = warehouse.simulate(db=own, **start).iloc[0]
    stored = one(own, "indices", population_id=int(row["population_id"]), method=row["method"])
    assert pick(row, *RESULTS) == pick(stored, *RESULTS)
    assert row["tfr_scaled"] == stored["tfr_observed"]


@settings(max_examples=10)
@given(start=st.sampled_from(STARTS), fraction=st.floats(0.85, 0.99))
def test_a_target_fed_into_a_simulation_gives_the_target(own, start, fraction):
    tfr = fraction * warehouse.target(db=own, **start)["tfr_observed"][0]
    levers = warehouse.target(tfr=tfr, db=own, **start).dropna(subset="required_value")
    assert len(levers)
    for lever in levers.itertuples():
        changes = {lever.setting: lever.required_value}
        assert warehouse.simulate(settings=changes, db=own, **start)["tfr_scaled"][0] == approx(tfr)


def test_target_gives_the_table_for_replacement(own):
    found = warehouse.target("Fiji", db=own, **FIJI)
    stored = query(
        own,
        "from targets where population_id = ? and method = 'classic' order by lever_order",
        int(found["population_id"][0]),
    )
    expected = [row["required_value"] for row in stored]
    assert [None if pd.isna(value) else value for value in found["required_value"]] == expected
    assert expected[0] == approx(100 * (1 - 0.514 * 2.1 / 3) / (1.08 * 0.9))
    assert expected[2] == approx(25 * 3 / 2.1 - 18.5)


def test_target_prints_what_bangladesh_needs(bundled):
    text = printed("target", "Bangladesh", "--source", "rabbi2018", db=bundled)
    assert all(figure in text for figure in ("=66.23", "25.8 months", "=28.69"))
    assert "breastfeeding alone cannot get there" in text


def test_inputs_indices_and_parameters_can_be_set(own):
    row = simulated(own, "Fiji", {"cpr_percent": 70, "Ca": 0.95, "TF": 13}, **FIJI)
    cc = 1 - 1.08 * 0.7 * 0.9
    assert pick(row, *RESULTS) == approx([0.4, cc, 0.95, 0.8, 13 * 0.4 * cc * 0.95 * 0.8])
    assert row["tfr_scaled"] == approx(3 * row["tfr_predicted"] / row["tfr_predicted_before"])


def test_a_new_method_mix_moves_prevalence_and_effectiveness(own):
    row = simulated(own, "Tonga", {"method_use_percent_iud": 10}, method="classic")
    assert row["cc"] == approx(1 - 1.08 * (9 + 3.1 + 15 + 7 + 9.5) / 100)


@pytest.mark.parametrize(
    ("setting", "cause"),
    [
        ("cpr_percent=170", "outside the range"),
        ("cpr=0.7", "names no unit"),
        ("cpr_precent=70", "Did you mean cpr_percent"),
        ("cpr_percent", "not a setting"),
        ("tf=100", "from 5 to 30"),
        ("breastfeeding_median_months=12", "no effect"),
    ],
)
def test_a_bad_setting_is_refused(own, setting, cause):
    with pytest.raises(WarehouseError, match=cause):
        warehouse.simulate("Fiji", [setting], db=own, **FIJI)


def test_a_saved_scenario_equals_its_simulation(own):
    saved = one(own, "scenarios", scenario="push")
    row = simulated(own, "Fiji", {"cpr_percent": 70}, **FIJI)
    assert pick(saved, *RESULTS, "tfr_scaled") == pick(row, *RESULTS, "tfr_scaled")
    assert "cpr_percent=70" in printed("scenario", "list", db=own)
    assert "Like classic" in printed("method", "list", db=own)


def test_a_saved_scenario_is_recomputed_and_outlives_its_source(own, tmp_path):
    db = shutil.copyfile(own, tmp_path / "warehouse.duckdb")
    (tmp_path / "islands.csv").write_text("country,survey,effectiveness\nFiji,2010,0.5\n")
    run("load", tmp_path / "islands.csv", db=db)
    assert one(db, "scenarios")["cc"] == approx(1 - 1.08 * 0.7 * 0.5)
    assert "Did you mean islands?" in refusal("unload", "island", db=db)
    run("unload", "islands", db=db)
    assert rows(db, "indices", source="islands") == []
    assert "Fiji" not in column(db, "select country from countries")
    assert "has been removed" in one(db, "scenarios")["warning"]


def test_effectiveness_from_newer_evidence(copy):
    warehouse.add_method("polis", "classic_median", ["effectiveness_set=polis2016"], db=copy)
    use = {27.4: 5.5, 11.4: 1.7, 8.1: 5.4, 1.7: 0.6, 0.4: 1.4, 6.1: 13.9, 3.1: 13.4}
    protected = sum(percent * (1 - failed / 100) for percent, failed in use.items())
    row = one(copy, "indices", source="bdhs", survey_year=2022, method="polis")
    assert row["effectiveness"] == approx((protected + 4.5 + 0.9 + 0.4 * 0.7) / 64)


def test_a_partial_rebuild_gives_the_tables_of_a_full_one(own, tmp_path):
    db = shutil.copyfile(own, tmp_path / "partial.duckdb")
    for number, start in enumerate(STARTS):
        warehouse.simulate(settings={"cc": 0.3}, save=f"s{number}", db=db, **start)
    full = shutil.copyfile(db, tmp_path / "full.duckdb")
    with duckdb.connect(full) as connection:  # Tables that are out of date are all rebuilt.
        connection.execute("update store.build_steps set last_load_id = null; delete from indices")
    for path in (db, full):
        warehouse.remove_scenario("push", db=path)
    assert len(rows(db, "scenarios")) == len(STARTS)
    assert_same_tables(db, full)
