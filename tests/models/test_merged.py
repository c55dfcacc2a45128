"""The merged record and `analytics`. Expected results are from an independent calculation."""

import csv
import math
import random
import shutil
from itertools import groupby, pairwise

import pytest
from pytest import approx

import warehouse
from tests.commands import analytics_tables, assert_same_tables, column, one, pick, query, rows
from tests.inputs import shared

COMPONENTS = (
    "marriage",
    "contraception",
    "abortion",
    "infecundability",
    "unexplained",
    "not_split",
)


def change(db, country, table="changes", by="component", years=(0, 9999)):
    sql = f"""select {by}, sum(change_births) from analytics.{table}
        where country = ? and from_year >= ? and to_year <= ? group by 1 order by 1"""
    return dict(map(dict.values, query(db, sql, country, *years)))


@pytest.mark.parametrize(
    ("year", "indices", "evidence", "predicted"),
    [
        (1994, [0.757, 0.575, 1, 0.649], {"ca": "assumed"}, 4.32),
        (2000, [0.721, 0.492, 1, 0.682], {"ca": "assumed", "ci": "linked"}, 3.70),
        (2007, [0.722, 0.476, 1, 0.708], {"ca": "assumed", "ci": "linked"}, 3.72),
        (2014, [0.708, 0.412, 0.741, 0.754], {"ca": "estimate"}, 2.49),
        (2022, [0.700, 0.405, 0.739, 0.741], {"cm": "linked", "ci": "linked"}, 2.38),
    ],
)
def test_the_indices_of_bangladesh(bundled, year, indices, evidence, predicted):
    row = one(bundled, "analytics.survey_indicators", country="Bangladesh", survey_year=year)
    assert [row[name] for name in ("cm", "cc", "ca", "ci")] == approx(indices, abs=5e-4)
    assert {name: row[f"{name}_evidence"] for name in evidence} == evidence
    assert row["tfr_predicted"] == approx(predicted, abs=0.005)


@pytest.mark.parametrize(
    ("country", "years", "births"),
    [
        ("Bangladesh", (1975, 2022), [-0.23, -3.46, None, 0.40, -0.71, None]),
        ("Bangladesh", (1994, 2022), [-0.23, -1.03, None, 0.40, -0.24, None]),
        ("Kenya", (1989, 2022), [-1.03, -3.16, None, 0.22, 0.67, None]),
        ("Nigeria", (1990, 2024), [-0.77, -0.61, None, -0.02, 0.70, -0.50]),
    ],
)
def test_why_fertility_fell(bundled, country, years, births):
    expected = {name: b for name, b in zip(COMPONENTS, births, strict=True) if b is not None}
    assert change(bundled, country, years=years) == approx(expected, abs=0.005)


def test_marriage_explains_bangladeshs_gap_to_india(bundled):
    gap = one(
        bundled,
        "analytics.country_gaps",
        country="Bangladesh",
        other_iso3="IND",
        component="marriage",
    )
    assert gap["gap_births"] == approx(0.56, abs=0.005)


def test_kenya_keeps_its_whole_span_by_a_link(panel):
    assert change(panel, "Kenya")["contraception"] == approx(-3.16, abs=0.005)
    row = one(panel, "analytics.survey_indicators", survey_id="KE2022DHS")
    assert pick(row, "cc", "cc_evidence") == [approx(0.378, abs=5e-4), "linked"]


def test_zambias_wanted_fertility_and_malawis_ages(panel):
    total = warehouse.decompose("Zambia", end=2018, db=panel).query("component == 'total'").iloc[0]
    assert pick(total, "wanted_births", "unwanted_births") == approx([-1.4, -0.4])
    ages = [-0.080, -0.265, -0.225, -0.245, -0.240, -0.145, -0.075]
    stored = change(panel, "Malawi", "age_changes", "age", (2010, 2015))
    asked = warehouse.decompose("Malawi", start=2010, end=2015, ages=True, db=panel)
    assert list(stored.values()) == approx(ages) == list(asked["change_births"][:7])


def test_an_age_groups_part_splits_into_marriage_and_marital_fertility(own):
    step = {"country_iso3": "ZZZ", "age": "15-19"}
    ends = rows(own, "analytics.age_indicators", **step)
    married = [row["married_percent"] / 100 for row in ends]
    marital = [row["asfr_per_1000"] / 1000 / m for row, m in zip(ends, married, strict=True)]
    part = one(own, "analytics.age_changes", **step)
    assert pick(part, "marriage_births", "marital_fertility_births") == approx(
        [
            5 * (married[1] - married[0]) * sum(marital) / 2,
            5 * (marital[1] - marital[0]) * sum(married) / 2,
        ]
    )


def test_the_back_test_of_a_lever(panel):
    surveys = query(
        panel,
        """select country, tfr, cc from analytics.survey_indicators
        where survey_type = 'DHS' and cc > 0 and tfr > 0 order by country, survey_year""",
    )
    pairs = [p for _, own in groupby(surveys, lambda s: s["country"]) for p in pairwise(own)]
    falls = [after["tfr"] - before["tfr"] for before, after in pairs]
    by_lever = [b["tfr"] - a["tfr"] * b["cc"] / a["cc"] for a, b in pairs]
    by_average = [fall - sum(falls) / len(falls) for fall in falls]
    misses = [math.hypot(*errors) / len(pairs) ** 0.5 for errors in (by_lever, by_average)]
    assert len(pairs) == 223 and misses == approx([0.45, 0.44], abs=0.005)


def test_every_survey_with_a_cc_and_every_division_is_there_once(panel):
    with_cc = "select distinct survey_id from {} where cc > 0 and dimension = 'total' order by 1"
    assert column(panel, with_cc.format("preferred_indices")) == column(
        panel, with_cc.format("indices")
    )
    for survey, divisions in (("BD2014DHS", 7), ("BD2022DHS", 8)):
        where = {"survey_id": survey, "dimension": "region"}
        assert len(rows(panel, "analytics.subgroup_indicators", **where)) == divisions
        assert len(rows(panel, "preferred_indices", **where)) == divisions


def observed_parts(frame):
    whole = frame.query("is_whole_span and basis == 'observed' and evidence != 'assumed'")
    parts = dict(zip(whole["component"], whole["change_births"], strict=True))
    if "fecundity" in parts:
        parts["unexplained"] = parts.pop("fecundity")
    return {name: parts[name] for name in COMPONENTS if name in parts}


def test_each_countrys_commands_give_the_figures_of_analytics(panel):
    names = ["survey_id", "cm", "cc", "ci", "tfr_predicted"]
    surveys = warehouse.sql(
        "from analytics.survey_indicators where coalesce(cm, cc, ci) > 0", db=panel
    )
    sums = warehouse.sql(
        """select country, component, sum(change_births) as births
        from analytics.changes group by all""",
        db=panel,
    )
    assert surveys["country"].nunique() > 80 and sums["country"].nunique() > 60
    for country, own in surveys.groupby("country"):
        shown = warehouse.show(country, db=panel)[names].sort_values("survey_id")
        assert shown.to_csv(index=False) == own[names].sort_values("survey_id").to_csv(index=False)
    for country, own in sums.groupby("country"):
        expected = dict(zip(own["component"], own["births"], strict=True))
        assert observed_parts(warehouse.decompose(country, db=panel)) == approx(expected), country


def test_gaps_subgroups_and_years_are_those_of_analytics(panel):
    compared = warehouse.compare("Bangladesh", db=panel).set_index("country_iso3")
    gaps = rows(panel, "analytics.country_gaps", country="Bangladesh")
    assert len(gaps) > 150
    for gap in gaps:
        assert compared[f"gap_{gap['component']}"][gap["other_iso3"]] == approx(gap["gap_births"])

    decomposed = warehouse.decompose("Kenya", by="wealth", db=panel)
    for subgroup, own in decomposed.groupby("subgroup"):
        table = f"subgroup_changes semi join (select '{subgroup}' as subgroup) using (subgroup)"
        assert observed_parts(own) == approx(change(panel, "Kenya", table))
    shown = warehouse.show("Kenya", by="wealth", survey=2014, db=panel)
    where = {"survey_id": "KE2014DHS", "dimension": "wealth"}
    stored = rows(panel, "analytics.subgroup_indicators", **where)
    assert dict(zip(shown["subgroup"], shown["cc"], strict=True)) == {
        row["subgroup"]: row["cc"] for row in stored
    }

    years = warehouse.trend("Bangladesh", "Nepal", measure="cpr_percent", db=panel)
    nepal = years.query("country == 'Nepal'").set_index("year")["cpr_percent"]
    assert (nepal.index[0], nepal.index[-1]) == (1996, 2022)
    assert nepal[2019] == approx((52.6 + 57.2) / 2)


def test_every_column_has_a_comment_and_every_table_its_keys(bundled):
    columns = query(bundled, "from duckdb_columns() where schema_name = 'analytics'")
    assert len(columns) > 100 and all(row["comment"] for row in columns)
    keyed = "select distinct table_name from analytics_dictionary where is_key order by 1"
    assert column(bundled, keyed) == analytics_tables(bundled)
    assert len(analytics_tables(bundled)) == 21


def test_an_index_keeps_its_standard_error(own):
    where = {"country_iso3": "ZZZ", "dimension": "total"}
    loaded = rows(own, "indices", **where, source="microdata", method="classic")
    merged = rows(own, "analytics.survey_indicators", country_iso3="ZZZ")
    assert [row["cc_se"] for row in merged] == approx([row["cc_se"] for row in loaded])
    assert len(merged) == 2 and all(row["cc_se"] > 0 for row in merged)


COUNTRIES = ("Bangladesh", "Nepal", "Fiji", "Tonga")
INPUTS = {
    "tfr": (2, 5),
    "tmfr": (6, 9),
    "cpr_percent": (40, 70),
    "effectiveness": (0.7, 0.95),
    "method_use_percent_any_modern": (20, 40),
    "total_abortion_rate": (0.1, 1),
    "insusceptibility_mean_months": (6, 14),
    "insusceptibility_median_months": (3, 12),
    "breastfeeding_median_months": (15, 30),
}
REACH = """select country, count(*) as surveys, max(survey_year) as latest,
        (select coalesce(max(to_year) - min(from_year), 0) from analytics.changes
        where changes.country = surveys.country) as span
    from analytics.survey_indicators as surveys where coalesce(cm, cc, ci) > 0 group by country"""


def write_scraps(path, chance):
    """Made-up surveys, each with some of the inputs."""
    with path.open("w", newline="") as file:
        writer = csv.writer(file)
        writer.writerow(["country", "survey", "measure", "value", "evidence"])
        for country in COUNTRIES:
            for year in chance.sample([1985, 2004, 2011, 2014, 2022, 2025], 3):
                for name in chance.sample(list(INPUTS), chance.randint(1, 6)):
                    evidence = chance.choice(["measured", "measured", "derived", "estimate"])
                    value = round(chance.uniform(*INPUTS[name]), 2)
                    writer.writerow([country, year, name, value, evidence])
    return path


def test_more_data_never_shortens_a_record_and_order_never_matters(bundled, copy, tmp_path):
    chance = random.Random(20)
    sheets = [write_scraps(tmp_path / f"scraps{number}.csv", chance) for number in range(3)]
    for sheet in sheets:
        before = query(copy, REACH)
        warehouse.load(sheet, db=copy)
        after = {row["country"]: row for row in query(copy, REACH)}
        for was in before:
            assert all(after[was["country"]][name] >= was[name] for name in was), was
    backwards = shutil.copyfile(bundled, tmp_path / "backwards.duckdb")
    warehouse.load(*reversed(sheets), db=backwards)
    assert_same_tables(copy, backwards, but=("loaded_at", "load_id"))


def test_a_new_survey_joins_the_series_and_a_bare_tfr_takes_no_index_out(copy, tmp_path):
    before = change(copy, "Bangladesh")
    (sheet := tmp_path / "new.csv").write_text(
        "country,survey,tfr,cpr_percent,effectiveness\nBGD,2009,2.5,,\nBGD,2025,2.2,66,0.86\n"
    )
    warehouse.load(sheet, db=copy)
    assert warehouse.decompose("Bangladesh", end=2025, db=copy)["to_year"][0] == 2025
    assert change(copy, "Bangladesh", years=(0, 2022)) == approx(before, abs=0.02)


def test_a_borrowed_abortion_rate_explains_nothing(copy):
    warehouse.load(shared("real_files/who_abortion_rate.csv"), build=False, db=copy)
    warehouse.combine("filled", "south_asia", "who_abortion_rate", db=copy)
    nepal = one(copy, "analytics.survey_indicators", survey_id="NP2022DHS")
    assert nepal["ca"] < 1 and nepal["ca_evidence"] == "estimate"
    assert rows(copy, "analytics.changes", component="abortion") == []


def test_a_users_source_or_method_keeps_its_name(copy, tmp_path):
    (sheet := tmp_path / "mine.csv").write_text("country,survey,tfr,tmfr\nFiji,2010,3,6\n")
    warehouse.load(sheet, source="merged", build=False, db=copy)
    warehouse.add_method("auto", "classic", {"tf": 14}, db=copy)
    assert list(warehouse.show("Fiji", source="merged", method="auto", db=copy)["cm"]) == [0.5]
    ours = warehouse.show("Bangladesh", db=copy).iloc[-1]
    assert pick(ours, "source", "method") == ["merged_bundled", "auto_bundled"]
    assert ours["tfr_predicted"] == approx(2.38, abs=0.005)
