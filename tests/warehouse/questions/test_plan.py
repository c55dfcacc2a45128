"""`plan`, from the command to the tables."""

import pytest

import warehouse
from tests.commands import column, one, printed, refusal, rows, run
from tests.inputs import plan_figures
from tests.warehouse.formulas.test_projection import BUNDLED


def by_year(db, country="Bangladesh", **goals):
    return warehouse.plan(country, db=db, **goals).set_index("year")


def test_the_baseline_of_bangladesh(bundled):
    plan = by_year(bundled)
    assert plan.population[2050] == pytest.approx(214.0e6, abs=0.05e6)
    assert plan.dependency_ratio.idxmin() == 2045
    assert plan.dependency_ratio[2045] == pytest.approx(47.3, abs=0.05)
    assert list(plan.index[plan.is_window_open]) == list(range(2025, 2055, 5))
    stored = rows(bundled, "projections", scenario="baseline")
    assert [row["population"] for row in stored] == pytest.approx(list(plan.population))
    text = printed("plan", "Bangladesh", "--details", db=bundled)
    assert "shuts between 2050 and 2055" in text and "the population of 2025" in text


def test_a_goal_runs_from_the_survey_and_is_tied_to_prevalence(bundled):
    plan = by_year(bundled, tfr={2032: 1.8})
    assert plan.tfr[2025] == pytest.approx(2.3 - 0.5 * 5.5 / 10)
    assert list(plan.tfr[[2030, 2065]]) == pytest.approx([1.8, 1.8])
    target = warehouse.target("Bangladesh", 1.8, db=bundled).set_index("lever").required_value
    assert plan.cpr_percent[2035] == pytest.approx(target["cpr_percent"])
    back = by_year(bundled, cpr={2032: target["cpr_percent"]})
    assert list(back.population) == pytest.approx(list(plan.population))
    assert list(plan.births_averted[:-1]) == pytest.approx(
        list((by_year(bundled).births - plan.births)[:-1])
    )


def test_a_goal_above_demand_says_so(bundled):
    assert "6 points above demand" in printed("plan", "BGD", "--cpr", "2035=80", db=bundled)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("Bangladesh --tfr 2035=1.5 --cpr 2035=50", "contradict each other"),
        ("Bangladesh --tfr 2035=2 --tfr 2035=3", "contradicts the goal"),
        ("Bangladesh --mix 2035:pill=40 --mix 2035:implant=30", "adds up to 70%"),
        ("Bangladesh --tfr 2010=2", "The earliest is 2023"),
        ("Bangladesh --to 2200", "cannot end in 2200"),
        ("Bangladesh --cpr 2035=0.7", "in percent"),
        ("Bangladesh --tfr 2.1", "Write it like --tfr 2035=2.1"),
        ("Bangladesh --save baseline", "Choose another name"),
        ("Nepal", "no population figures for Nepal"),
    ],
)
def test_a_plan_that_cannot_be_is_refused(bundled, arguments, cause):
    assert cause in " ".join(refusal("plan", *arguments.split(), db=bundled).split())


def test_a_saved_plan_and_scenario_stay_until_they_are_removed(copy):
    goals = {"cpr": {2035: 72}, "mix": {2035: {"pill": 60, "implant": 40}}}
    needs = warehouse.plan("Bangladesh", needs=True, save="push", db=copy, **goals)
    warehouse.simulate("Bangladesh", {"cpr_percent": 70}, save="more", db=copy)
    stored = one(copy, "contraceptive_needs", scenario="push", year=2040, contraceptive="implant")
    [row] = needs.query("year == 2040 and contraceptive == 'implant'").to_dict("records")
    assert stored["acceptors"] == pytest.approx(row["acceptors"])
    assert sorted(warehouse.scenarios(db=copy).kind) == ["plan", "simulation"]
    run("scenario", "remove", "push", db=copy)
    assert column(copy, "select distinct scenario from projected_population") == ["baseline"]


def test_a_country_with_no_survey_and_a_users_own_supply_factor(copy, bundled, tmp_path):
    lines = ["country,year,sex,age,measure,value"]
    for row in plan_figures(BUNDLED):
        lines.append("Bhutan,{year},{sex},{age},{measure},{value}".format(**row))
    (people := tmp_path / "people.csv").write_text("\n".join(lines))
    (factors := tmp_path / "factors.csv").write_text(
        "contraceptive,measure,value,citation\npill,units_per_cyp,13,Our stores\n"
    )
    warehouse.load(people, factors, db=copy)
    plan = by_year(copy, "Bhutan")
    assert plan.population[2050] == pytest.approx(214.0e6, abs=0.05e6)
    assert plan.cpr_percent.isna().all()
    assert "needs a survey" in refusal("plan", "Bhutan", "--cpr", "2035=70", db=copy)
    needs = warehouse.plan("Bangladesh", needs=True, db=copy)
    pills = needs[needs.contraceptive == "pill"]
    assert list(pills.commodities) == pytest.approx(list(13 * pills.users))
    assert "Our stores" in " ".join(needs.attrs["caveats"])
    for table in ("preferred_indices", "tfr_series"):
        kept = f"select survey_id, source, tfr_observed from {table} order by all"
        assert warehouse.sql(kept, db=copy).equals(warehouse.sql(kept, db=bundled))
