"""The record on real files with slips: what wins, what a write says, and how it is taken back."""

import duckdb
import pytest
from pytest import approx

import warehouse
from tests.commands import (
    assert_same_tables,
    column,
    fingerprint,
    one,
    pick,
    printed,
    printed_rows,
    query,
    refusal,
    rows,
    run,
)
from tests.conftest import load_all
from tests.inputs import FAULTS

BD2022 = {"survey_id": "BD2022DHS", "dimension": "total", "measure": "tfr"}
CORRECTION = FAULTS / "correction.csv"


def test_a_slip_loses_to_figures_that_agree_and_marks_them_as_disputed(everything):
    kenya = {"survey_id": "KE2014DHS", "dimension": "total", "age": None}
    for measure, value in (("tfr", 3.9), ("cpr_percent", 58.0)):
        row = one(everything, "analytics.provenance", **kenya, measure=measure)
        assert pick(row, "value", "is_disputed") == [value, True]
    assert "Disputed: tfr in Kenya 2014 is 3.9" in printed("show", "Kenya", db=everything)
    assert "Disputed" not in printed("show", "Zambia", "--survey", "1992", db=everything)


def test_a_mix_that_contradicts_the_prevalence_loses(everything):
    mix = rows(everything, "analytics.method_mix", survey_id="NG2013DHS")
    assert len(mix) > 5 and sum(row["use_percent"] for row in mix) == approx(15.1)
    assert "a_mix" not in column(everything, "select source from analytics.provenance")


def test_districts_with_no_tfr_do_not_displace_the_divisions(everything):
    found = rows(everything, "analytics.subgroup_indicators", survey_id="BD2022DHS")
    regions = [row for row in found if row["dimension"] == "region"]
    assert len(regions) == 8 and all(row["tfr"] for row in regions)


def test_a_suffix_does_not_cost_a_region_its_figures(everything):
    volta = query(
        everything,
        """select subgroup, tfr, cpr_percent from analytics.subgroup_indicators
        where survey_id = 'GH2014DHS' and subgroup like 'Volta%'""",
    )
    assert volta == [{"subgroup": "Volta (pre 2022)", "tfr": 4.3, "cpr_percent": 32.2}]


def test_one_name_does_not_join_a_region_and_its_part(everything):
    levels = """select count(distinct level) from populations
        where source = 'dhs' and country = 'Uganda' and subgroup like 'Northern%'
        group by subgroup"""
    assert column(everything, levels) == [1, 1]


@pytest.mark.parametrize("country", ["Guatemala", "Türkiye"])
def test_an_answer_says_that_regions_may_overlap(everything, country):
    answer = printed("show", country, "--by", "region", db=everything)
    assert "may be of more than one set, and overlap" in answer


def test_no_survey_is_there_twice_or_takes_anothers_id(everything):
    ghana = one(everything, "analytics.survey_indicators", survey_id="GH1998DHS")
    assert ghana["cpr_percent"] == 22.0
    labels = """from analytics.survey_indicators
        qualify count(*) over (partition by country_iso3, survey_label) > 1"""
    assert query(everything, labels) == []
    # The second file is a copy of the UN's, so each prevalence that both have is of one survey.
    twice = """select copy.survey_id, original.survey_id from measures as copy
        join measures as original using (country_iso3, measure, value)
        where measure = 'cpr_percent' and copy.survey_year - original.survey_year
                between 0 and contains(original.survey_label, '-')::int
            and copy.source = 'own_world_contraceptive_use'
            and original.source = 'un_contraceptive_use_2018'
        qualify not bool_or(copy.survey_id = original.survey_id)
            over (partition by copy.survey_id)"""
    assert query(everything, twice) == []


def test_every_file_in_the_other_order_gives_the_same_analytics(everything, every_load, copy):
    load_all([(files[::-1], options) for files, options in every_load[::-1]], copy)
    assert_same_tables(copy, everything, schemas=["analytics"])


def test_a_link_gives_no_index_that_the_formula_cannot(awkward):
    row = one(awkward, "coverage", source="merged", survey_id="KIR2000")
    assert not row["has_ci"] and "a link would put it above" in row["warning"]


def test_an_estimate_in_the_middle_removes_no_part(awkward):
    parts = "select sum(change_births) from analytics.changes where country = ? and component = ?"
    samoa, vanuatu = (column(awkward, parts, c, "infecundability") for c in ("Samoa", "Vanuatu"))
    assert samoa == vanuatu == approx([1.14], abs=0.005)
    for country, cause in (("Vanuatu", "infecundability"), ("Tonga", "contraception")):
        found = printed_rows("decompose", country, db=awkward)
        assert {row["evidence"] for row in found if row["component"] == cause} == {None}


def test_a_series_takes_its_estimates_from_one_source(everything):
    sources = """select count(distinct source) from analytics.provenance
        where measure = 'tmfr' and evidence = 'estimate' group by country_iso3, subgroup"""
    assert set(column(everything, sources)) == {1}


def test_a_correction_says_that_it_is_not_in_use_until_it_is_preferred(copy):
    loaded = printed("load", CORRECTION, db=copy)
    assert "2 new figures are not in use" in loaded and "warehouse prefer correction" in loaded
    assert one(copy, "analytics.provenance", **BD2022)["value"] == 2.3
    assert "tfr: 2.3 (bangladesh_studies) to 2.17" in printed(
        "load", CORRECTION, "--prefer", db=copy
    )
    assert one(copy, "analytics.provenance", **BD2022)["value"] == 2.17
    assert list(warehouse.prefer(db=copy)["source"]) == ["correction"]
    assert "There is no source 'corection'" in refusal("prefer", "corection", db=copy)
    assert list(warehouse.history(db=copy)["added"]) == [2, 0]
    changed = warehouse.history(2, db=copy)
    assert list(zip(changed.old_value, changed.new_value, strict=True)) == [(2.3, 2.17), (64, 65)]
    warehouse.undo(1, db=copy)
    assert warehouse.prefer(db=copy).empty and rows(copy, "sources", source="correction") == []


def test_a_correction_of_a_bundled_source_is_shown_stored_and_then_forgotten(copy):
    before = fingerprint(copy)
    tried = printed("load", CORRECTION, "--source", "bdhs", "--dry-run", db=copy)
    assert "BD2022DHS tfr: 2.3 to 2.17" in tried and "cpr_percent: 64 to 65" in tried
    assert fingerprint(copy) == before and "no write to undo" in refusal("undo", db=copy)

    secret = copy.with_name("secret_notes.csv")
    secret.write_text("country,survey,tfr,note\nBangladesh,2022,2.17,Confidential remark\n")
    run("load", secret, "--source", "bdhs", db=copy)
    assert one(copy, "analytics.provenance", **BD2022)["value"] == 2.17
    revision = one(copy, "revisions")
    assert pick(revision, "change", "old_value", "new_value") == ["replaced", 2.3, 2.17]
    run("undo", db=copy)
    assert b"Confidential" in copy.read_bytes() and copy.stat().st_size < 20e6
    run("history", "--clear", db=copy)
    assert rows(copy, "revisions") == [] and b"Confidential" not in copy.read_bytes()
    assert b"secret_notes" not in copy.read_bytes()


def test_a_saved_scenario_follows_its_survey_to_a_fuller_id(copy):
    sheet = copy.with_name("first.csv")
    sheet.write_text("country,survey,tfr,cpr_percent,effectiveness\nFiji,2021,2.8,35.5,0.9\n")
    warehouse.load(sheet, db=copy)
    warehouse.simulate("Fiji", {"cpr_percent": 50}, save="more", db=copy)
    assert "FJI2021 to FJI2021MICS" in printed("load", FAULTS / "ord_mics.csv", db=copy)
    assert one(copy, "scenarios")["survey_id"] == "FJI2021MICS"


def test_a_dropped_index_is_named(copy):
    with duckdb.connect(copy) as connection:
        connection.execute("""create index by_country on analytics.changes (country);
            create table mine as select 1 as n; create index by_n on mine (n)""")
    warned = run("load", CORRECTION, db=copy).stderr
    assert "Your index by_country is gone" in warned and "by_n" not in warned
    assert column(copy, "select index_name from duckdb_indexes()") == ["by_n"]


def test_the_bundled_file_is_small(bundled):
    assert bundled.stat().st_size < 20e6
