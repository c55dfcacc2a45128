"""With no options, every question gives the newest and best answer, and claims no more than it."""

import pandas as pd
import pytest
from pytest import approx

import warehouse
from tests.commands import column, one, pick, printed, query, rows
from warehouse import WarehouseError

NATION = {"country": "Bangladesh", "dimension": "total"}


def said(frame):
    return " ".join(text for key in ("findings", "caveats", "notes") for text in frame.attrs[key])


@pytest.mark.parametrize("name", ["bundled", "awkward", "panel"])
def test_every_question_reaches_2022_and_agrees_with_sql(request, name):
    db = request.getfixturevalue(name)
    preferred = rows(db, "preferred_indices", **NATION)
    assert len(preferred) == 11 and {row["source"] for row in preferred} == {"merged"}
    last = preferred[-1]
    shown = warehouse.show("Bangladesh", db=db)
    assert list(shown["cc"]) == [row["cc"] for row in preferred]
    start = ("source", "method", "survey_id")
    assert pick(warehouse.target("Bangladesh", db=db).iloc[0], *start) == pick(last, *start)
    simulated = warehouse.simulate("Bangladesh", {"cpr_percent": 70}, db=db).iloc[0]
    assert pick(simulated, *start, "cc_before") == pick(last, *start, "cc")
    assert warehouse.decompose("Bangladesh", db=db)["to_year"][0] == 2022
    assert warehouse.trend("Bangladesh", db=db).dropna(subset="survey_id")["year"].max() == 2022


def test_why_fertility_fell_to_2022_by_one_source(bundled):
    found = warehouse.decompose("Bangladesh", source="bdhs", db=bundled).query(
        "is_whole_span & basis == 'observed'"
    )
    assert dict(zip(found["component"], found["change_births"], strict=True)) == approx(
        {"contraception": -1.00, "marriage": -0.30, "infecundability": 0.97, "abortion": 0}
        | {"fecundity": -0.61, "interaction": -0.15, "total": -1.10},
        abs=0.005,
    )
    assert "mean duration" in said(found)


@pytest.mark.parametrize("name", ["bundled", "awkward"])
def test_the_tfr_series_has_each_survey_once(request, name):
    found = query(request.getfixturevalue(name), "from tfr_series where country_iso3 = 'BGD'")
    series = {
        row["survey_year"]: row["tfr_observed"] for row in found if row["subgroup"] == "Total"
    }
    assert list(series) == [1975, 1989, 1994, 1997, 2000, 2004, 2007, 2011, 2014, 2017, 2022]
    assert list(series.values()) == [6.3, 5.1, 3.4, 3.3, 3.3, 3, 2.7, 2.3, 2.3, 2.3, 2.3]


def test_robustness_shows_what_is_in_dispute(bundled):
    pair = NATION | {"from_year": 2004, "to_year": 2014}
    contraception = one(bundled, "robustness", **pair, component="contraception")
    assert contraception["estimates"] >= 3 and contraception["high_births"] < 0
    assert contraception["is_sign_agreed"]
    marriage = one(bundled, "robustness", **pair, component="marriage")
    assert not marriage["is_sign_agreed"] and marriage["high_births"] == approx(0.03, abs=0.005)
    # Rabbi et al.'s Ci falls by 40% in these years, by a change of method alone.
    assert one(bundled, "robustness", **pair, component="infecundability")["low_births"] > 0
    text = said(warehouse.decompose("Bangladesh", start=2004, end=2014, db=bundled))
    assert "disagree on the sign of marriage" in text and "mattered most" not in text


def test_a_paper_is_named_if_it_has_more_indices(bundled):
    assert "haq2019 has more indices, to 2014" in said(
        warehouse.show("Bangladesh", by="region", db=bundled)
    )


def test_the_trend_is_not_reported_against_the_surveys(bundled, awkward):
    found = warehouse.trend("Bangladesh", db=bundled)
    assert "has left its trend" in said(found) and "from 2011 to 2022" in said(found)
    assert found["replacement_year"].isna().all() and found["year"].max() == 2022
    assert "It did not" in said(warehouse.trend("Bangladesh", source="rabbi2018", db=bundled))
    assert "at or below replacement in 2022" in said(warehouse.trend("Philippines", db=awkward))
    assert one(awkward, "preferred_trends", country="Philippines")["replacement_year"] is None


def test_a_malaria_survey_stays_out_of_the_series(awkward):
    found = warehouse.trend("Kenya", db=awkward)
    assert list(found.dropna(subset="survey_id")["year"])[-3:] == [2008, 2014, 2022]
    assert not rows(awkward, "stalls", country="Kenya", from_year=2014, is_stall=True)
    assert one(awkward, "analytics.provenance", survey_id="KE2015MIS")["measure"] == "tfr"


def test_a_trend_by_region_has_every_region_and_its_boundary_changes(awkward):
    found = warehouse.trend("Bangladesh", by="region", source="regions_only", db=awkward)
    assert set(found["subgroup"]) == {"Dhaka", "Rajshahi", "Rangpur"}
    assert "Mymensingh left Dhaka" in said(found) and "Rangpur left Rajshahi" in said(found)
    assert "Mymensingh left" in said(warehouse.trend("Bangladesh", subgroup="Dhaka", db=awkward))
    assert "Rangpur" in printed("trend", "Bangladesh", "--by", "region", db=awkward)


def test_a_simulation_uses_a_method_that_has_the_measure(bundled):
    change = {"insusceptibility_mean_months": 10}
    linked = warehouse.simulate("Bangladesh", change, db=bundled)
    assert linked["tfr_scaled"][0] == approx(2.3 * 20 / 28.5 / 0.741, abs=0.002)
    found = warehouse.simulate("Bangladesh", change, source="haq2018", db=bundled)
    assert found["method"][0] == "classic"
    assert found["tfr_scaled"][0] == approx(2.3 * (18.5 + 8.01) / 28.5)
    assert "replace: insusceptibility_mean_months=8.01" in said(found)


def test_simulations_and_targets_are_set_against_what_can_be(bundled):
    with pytest.raises(WarehouseError, match=r"105\.9% of married women"):
        warehouse.simulate("Bangladesh", {"method_use_percent_withdrawal": 45}, db=bundled)
    assert "compared with zero" in said(warehouse.simulate("NPL", {"tar": 0.5}, db=bundled))
    assert "5 points above demand, which was 74%" in said(warehouse.target("BGD", 1.5, db=bundled))
    assert "within demand" in said(warehouse.target("BGD", db=bundled))
    where = {"source": "bdhs", "method": "classic_median", "survey_year": 2022, "lever_order": 1}
    assert one(bundled, "targets", **where)["demand_percent"] == 74


def test_a_poor_fit_is_marked_either_way(awkward):
    low = one(awkward, "indices", source="poor_fit", method="classic_median")
    high = one(awkward, "indices", country="Maldives", method="classic_median")
    assert low["is_poor_fit"] and "outside marriage" in low["fit_warning"]
    assert high["is_poor_fit"] and "unmeasured abortion" in high["fit_warning"]
    assert not one(awkward, "preferred_indices", **NATION, survey_year=2022)["is_poor_fit"]
    text = said(warehouse.show("South Africa", db=awkward))
    assert "outside marriage" in text and "mattered most" not in text


def test_a_gap_that_the_indices_do_not_explain(bundled):
    [finding] = warehouse.compare("Bangladesh", "Maldives", db=bundled).attrs["findings"]
    assert "do not explain this gap" in finding and "most" not in finding
    assert "more than five years from 1995" in said(warehouse.compare("BGD", year=1995, db=bundled))


def test_schedules_and_rates_of_ages_15_44(awkward):
    row = one(awkward, "indices", source="other_ages")
    births, married = [76, 161, 201, 197, 135, 52], [6, 38, 67, 80, 82, 79]
    assert row["cm"] == approx(
        sum(births) / sum(100 * f / m for f, m in zip(births, married, strict=True))
    )
    assert row["total_abortion_rate"] == approx(0.6) and "15-44" in row["cm_derivation"]
    assert "no abortion rate" not in said(warehouse.show("Ghana", db=awkward))
    gaps = column(awkward, "select warning from coverage where source = 'rabbi2018'")
    assert any("married_percent at 20-24, 25-29" in (text or "") for text in gaps)


def test_a_partial_decomposition(own):
    where = {"country": "Solomon Islands", "method": "classic"}
    ratio = (1 - 1.08 * 0.4 * 0.9) / (1 - 1.08 * 0.2 * 0.9)
    found = rows(own, "decomposition", **where, dimension="total")
    assert {row["component"]: row["change_births"] for row in found} == approx(
        {"contraception": 5 * (ratio - 1), "fecundity": 5 * (0.8 / ratio - 1), "total": -1}
        | {"interaction": -1 - 5 * (ratio + 0.8 / ratio - 2), "abortion": 0}
    )
    assert all(row["is_partial"] and "marriage (Cm)" in row["caveat"] for row in found)
    exact = one(own, "exact_decomposition", **where, component="contraception")
    assert exact["change_births"] == approx(5 * (ratio - 1) * (1 + 0.8 / ratio) / 2)
    gap = one(own, "gaps", **where, component="contraception")
    assert gap["gap_births"] == approx(4 * (1 / ratio - 1)) and gap["is_partial"]
    compared = warehouse.compare("Solomon Islands", "Vanuatu", source="islands", db=own).iloc[1]
    assert compared["is_partial"] and pd.isna(compared["gap_marriage"])
    assert compared["gap_contraception"] + compared["gap_unexplained"] == approx(0)


def test_every_country_of_the_panel_with_a_shared_index_is_decomposed(panel):
    countries = column(
        panel,
        """select distinct country from indices
        where source = 'dhs_surveys' and tfr_observed > 0 and survey_id like '%DHS'
        group by country, method having count(cc) > 1 or count(ci) > 1""",
    )
    assert len(countries) > 60
    assert set(countries) <= set(column(panel, "select country from analytics.changes"))
    kenya = warehouse.decompose("Kenya", source="dhs_surveys", db=panel)
    assert pick(kenya.iloc[0], "from_year", "to_year", "is_partial") == [2014, 2022, True]
    assert "from source unmet_need" in said(
        warehouse.target("Ghana", 3.5, source="dhs_surveys", db=panel)
    )


def test_the_panel_is_compared_on_the_indices_that_it_has(panel):
    found = warehouse.compare("Bangladesh", source="dhs_surveys", db=panel)
    assert len(found) > 80 and found["survey_year"][0] == 2022 and found["cm_rank"].isna().all()
    where = {"source": "dhs_surveys", "method": "classic_median", "is_latest": True}
    in_sql = {row["survey_id"] for row in rows(panel, "country_comparison", **where)}
    assert set(found.query("method == 'classic_median'")["survey_id"]) == in_sql


def test_each_region_comes_once_under_its_parent(panel):
    found = warehouse.show("Bangladesh", by="region", source="dhs", db=panel)
    last = found.query("survey_year == 2022 and not is_parent")
    assert len(last) == len(set(last["subgroup"])) == 8
    order = list(dict.fromkeys(found["subgroup"]))
    assert order.index("Khulna") < order.index("Rajshahi/Rangpur") < order.index("Rajshahi")
    where = {"source": "dhs", "survey_year": 1994, "subgroup": "Chattogram/Sylhet"}
    assert one(panel, "populations", **where)["is_parent"]


def test_the_api_in_a_notebook(bundled):
    assert list(warehouse.compare(["Bangladesh", "Nepal"], db=bundled)["country_iso3"]) == [
        "BGD",
        "NPL",
    ]
    assert (
        warehouse.target("Bangladesh", tfr="2.0", survey=2022.0, db=bundled)["target_tfr"][0] == 2
    )
    for call in (lambda: warehouse.show(None), lambda: warehouse.target("BGD", "low")):
        with pytest.raises(WarehouseError, match="must be"):
            call()
    shown = warehouse.show("Bangladesh", db=bundled)
    assert shown["cm_se"].dtype == float and shown["warning"].dtype != float
    assert warehouse.sql("select cp, warning from indices limit 1", db=bundled)["cp"].dtype == float
    assert "start: The earlier survey" in warehouse.decompose.__doc__


@pytest.mark.parametrize("question", ["show", "decompose", "compare", "trend", "target"])
def test_naming_the_default_gives_the_default(panel, question):
    ask = getattr(warehouse, question)
    named = ask("Kenya", source="merged", method="auto", db=panel)
    assert named.equals(ask("Kenya", db=panel))


def test_a_target_for_a_year_gives_the_pace_that_it_needs(bundled):
    use = warehouse.target("Bangladesh", 2.0, year=2030, db=bundled).iloc[0]
    paces = pick(use, "needed_points_per_year", "own_points_per_year")
    assert use["required_value"] == approx(69.7, abs=0.05)
    assert paces == approx([0.71, 0.25], abs=0.005)


def test_a_switch_from_injectables_to_implants_lowers_the_tfr(bundled):
    mix = {
        r["contraceptive"]: r["use_percent"]
        for r in rows(bundled, "analytics.method_mix", survey_id="BD2022DHS")
    }
    switch = {
        "method_use_percent_injectable": 0,
        "method_use_percent_implant": mix["implant"] + mix["injectable"],
    }
    assert 2.2 < warehouse.simulate("Bangladesh", switch, db=bundled)["tfr_scaled"][0] < 2.3
