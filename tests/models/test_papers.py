"""The bundled warehouse against the publications."""

import csv
import re
from collections import Counter

from pytest import approx

from tests.commands import column, one, pick, printed, query, rows, run
from tests.inputs import shared

INDICES = ("cm", "cc", "ca", "ci")
RABBI = {"source": "rabbi2018", "method": "breastfeeding", "survey_year": 2014}


def test_build_prints_a_summary_and_leaves_only_the_database(bundled, common):
    output = (common / "build.txt").read_text("utf-8")
    assert "Bangladesh" in output and "Try next" in output and "dbt" not in output
    left = {path.name for path in bundled.parent.iterdir()} - {"done", "warehouse.duckdb.lock"}
    assert left == {"warehouse.duckdb"}


def test_haq_from_its_inputs(bundled):
    expected = {
        1994: (0.7569, 0.5646, 0.9421, 0.6485, 3.994),
        2004: (0.7203, 0.4331, 0.9021, 0.7153, 3.080),
        2014: (0.7143, 0.3844, 0.8860, 0.7544, 2.808),
    }
    for year, (*indices, tfr) in expected.items():
        row = one(bundled, "indices", source="haq2018", method="classic", survey_year=year)
        assert pick(row, *INDICES) == approx(indices, abs=5e-5)
        assert row["tfr_predicted"] == approx(tfr, abs=5e-4)


def test_rabbi_from_breastfeeding(bundled):
    row = one(bundled, "indices", **RABBI)
    assert pick(row, *INDICES) == approx([0.8880, 0.4137, 0.9880, 0.4941], abs=5e-5)
    assert row["infecundability_months"] == approx(21.976, abs=5e-4)


def test_colombia_under_the_2015_revision(bundled):
    row = one(bundled, "indices", country="Colombia", method="revised2015", survey_year=2010)
    assert pick(row, *INDICES) == approx([0.653, 0.397, 0.818, 0.717], abs=5e-4)
    assert row["tfr_predicted"] == approx(2.34, abs=5e-3)
    assert row["is_interpolated"]


def test_rabbis_targets(bundled):
    targets = {row["lever"]: row for row in rows(bundled, "targets", **RABBI)}
    levers = ("cpr_percent", "insusceptibility_mean_months", "married_percent")
    needed = [targets[lever]["required_value"] for lever in levers]
    assert needed == approx([66.2, 25.8, 28.7], abs=0.05)
    breastfeeding = targets["breastfeeding_median_months"]
    assert pick(breastfeeding, "is_feasible", "required_value") == [False, None]
    assert "at most 23.7 months" in breastfeeding["reason"]


def test_rabbis_table_9(bundled):
    table = rows(bundled, "reproduction", figure="scenario_tfr")
    assert len(table) == 15
    for figure in table:
        percent = float(figure["detail"].partition("%")[0])
        where = {"assumption": "asfr_fixed", "married_15_19_percent": percent}
        ours = one(bundled, "marriage_scenarios", **RABBI, **where)["tfr"]
        assert ours == approx(figure["printed"], abs=0.03)


def test_the_trend_and_stalls_of_bangladesh(bundled):
    trend = one(bundled, "trends", source="rabbi2018")
    assert trend["annual_rate"] == approx(-0.0274, abs=5e-5)
    assert trend["r_squared"] == approx(0.950, abs=5e-4)
    assert trend["replacement_year"] == approx(2015.9, abs=0.05)
    stalls = rows(bundled, "stalls", source="rabbi2018", is_stall=True)
    assert [pick(row, "from_year", "to_year") for row in stalls] == [[1997, 2000], [2011, 2014]]


def test_islams_regression_across_ages(bundled):
    found = rows(bundled, "associations", source="islam2015", scope="across_ages", n=7)
    assert [row["correlation"] for row in found] == approx([-0.029], abs=5e-4)
    assert [row["slope"] / 1000 for row in found] == approx([-0.000186], abs=5e-7)


def test_caveats_name_boundary_changes_and_declared_breaks(bundled):
    where = {"basis": "predicted", "component": "total", "method": "published"}

    def caveat(source, subgroup, start, end):
        pair = {"source": source, "subgroup": subgroup, "from_year": start, "to_year": end}
        return one(bundled, "decomposition", **where, **pair)["caveat"]

    assert "Sylhet left" in caveat("haq2019", "Chattogram", 1994, 2004)
    assert caveat("haq2019", "Chattogram", 2004, 2014) is None
    assert "Rangpur left" in caveat("haq2019", "Rajshahi", 2004, 2014)
    assert re.search("Change of method for .*Ci", caveat("rabbi2018", "Total", 2007, 2011))


def test_subgroups_have_one_spelling_and_an_order(bundled):
    sql = "select distinct subgroup, sort_order from indices where dimension = 'wealth' order by 2"
    assert column(bundled, sql) == ["Lowest", "Second", "Middle", "Fourth", "Highest"]


def test_verify_explains_every_difference(bundled):
    assert "and 0 are unexplained" in printed("verify", db=bundled)
    errata = rows(bundled, "reproduction", verdict="erratum")
    assert all(row["reason"] for row in errata)
    known = {
        ("haq2018", "-23.77"): -23.50,
        ("haq2019", "2.98"): 2.83,
        ("haq2019", "2.34"): 2.15,
        ("haq2019", "7.70"): 7.49,
        ("haq2019", "0.50"): 0.54,
        ("haq2019", "11.57"): 11.97,
    }
    found = {(row["paper"], row["printed_text"]): row["computed"] for row in errata}
    assert {key: found[key] for key in known} == approx(known, abs=0.006)


def test_every_printed_figure_is_an_observation_or_has_a_verdict(bundled):
    with shared("papers/figures.csv").open(encoding="utf-8") as file:
        figures = list(csv.DictReader(file))
    known = Counter()
    for row in query(
        bundled,
        """select source as paper, value from measures union all
        select paper, printed from reproduction where verdict != 'unexplained'""",
    ):
        known[row["paper"], round(row["value"], 6)] += 1
    # Inputs are stored in percent or per 1,000, and one that two tables print is stored once.
    scales = {"_proportion": 100, "_per_woman": 1000}
    results = Counter()
    for figure in figures:
        scale = next((s for end, s in scales.items() if figure["measure"].endswith(end)), 1)
        key = figure["paper"], round(float(figure["printed"]) * scale, 6)
        assert key in known, figure
        is_result = re.search("inhibited|change|predicted|simulated|mean_over", figure["measure"])
        results[key] += bool(is_result)
    verdicts = Counter(
        (row["paper"], round(row["printed"], 6)) for row in rows(bundled, "reproduction")
    )
    assert not results - verdicts


def test_verify_fails_when_an_input_is_changed(copy, tmp_path):
    (tmp_path / "wrong.csv").write_text("country,survey,effectiveness\nBangladesh,2004,0.7\n")
    run("load", tmp_path / "wrong.csv", "--source", "haq2018", db=copy)
    assert "unexplained" in run("verify", db=copy, status=1).stdout
    where = {"paper": "haq2018", "survey_id": "BD2004DHS", "figure": "cc"}
    assert one(copy, "reproduction", **where)["verdict"] == "unexplained"
