"""The projection, against a textbook and the UN, and its identities."""

import csv
from collections import defaultdict
from itertools import pairwise

import pytest
from hypothesis import given
from hypothesis import strategies as st

from loaders.errors import WarehouseError
from loaders.observations.names import reference
from loaders.store.goals import parse_goals
from tests.commands import ROOT
from tests.inputs import plan_figures, shared
from warehouse.formulas import life_table
from warehouse.formulas.plan_inputs import Inputs
from warehouse.formulas.plans import Plan
from warehouse.formulas.projection import Rates, advance
from warehouse.formulas.supplies import yearly_needs

with (ROOT / "models" / "seeds" / "constants.csv").open(encoding="utf-8") as file:
    K = {row["constant"]: float(row["value"]) for row in csv.DictReader(file)}
START = {"source": "s", "country_iso3": "XXX", "country": "X", "married": None, "factors": {}}
BUNDLED = ROOT / "loaders" / "bundled" / "wpp2024.csv"


def projected(path, last_year, without=()):
    figures = [row for row in plan_figures(path) if row["measure"] not in without]
    plan = Plan(Inputs(figures, 2026), START, {}, K, last_year=last_year)
    return {(r["year"], r["sex"], r["age"]): r["population"] for r in plan.projected_population()}


def expected(path, measure, factor=1):
    with path.open(encoding="utf-8") as file:
        return {
            (int(row["year"]), row["sex"], row["age"]): factor * float(row["value"])
            for row in csv.DictReader(file)
            if row["measure"] == measure
        }


def totals(people):
    found = defaultdict(float)
    for (year, *_), count in people.items():
        found[year] += count
    return found


@pytest.mark.parametrize(
    ("case", "without"), [("closed", ["net_migration"]), ("with_migration", [])]
)
def test_prestons_sweden_at_every_age(case, without):
    path = shared("planning/preston_sweden.csv")
    ours, book = projected(path, 2003, without), expected(path, f"expected_population_{case}")
    assert len(book) >= 18
    assert {key: ours[key] for key in book} == pytest.approx(book, abs=1)


@pytest.mark.parametrize("without", ["death_rate", "survival_ratio"])
@pytest.mark.parametrize("country", ["bangladesh", "nepal"])
def test_the_uns_totals_through_2070(country, without):
    path = shared(f"planning/wpp2024_{country}.csv")
    theirs = totals(expected(path, "expected_population_thousands", 1000))
    ours = totals(projected(path, 2070, [without]))
    assert max(theirs) == 2070
    assert {year: ours[year] for year in theirs} == pytest.approx(theirs, rel=0.003)


def test_a_step_by_hand():
    rates = Rates({"female": [0.9, 0.8, 0.5]}, {"female": [0, 20, 0]}, [0, 0.1, 0], 1.0)
    step = advance({"female": [100, 50, 30]}, rates)
    # Mothers: (50 + 10) at the start, and 100 × 0.8 + 10 at the end. Half the births are girls.
    assert step.births == pytest.approx(5 * 0.1 * (60 + 90) / 2)
    assert step.population["female"] == pytest.approx([37.5 / 2 * 0.9, 90, (60 + 30) * 0.5])


def test_a_constant_death_rate_gives_its_inverse_as_life_expectancy():
    assert sum(life_table.person_years([0.02] * 22, "male")) == pytest.approx(50)


@st.composite
def steps(draw):
    groups = draw(st.integers(14, 21))

    def by_age(low, high):
        return draw(st.lists(st.floats(low, high), min_size=groups, max_size=groups))

    def by_sex(low, high):
        return {sex: by_age(low, high) for sex in ("female", "male")}

    fertility = [0, 0, *by_age(0, 0.3)[2:]]
    rates = Rates(by_sex(0, 1), by_sex(-1e5, 1e5), fertility, draw(st.floats(0.9, 1.2)))
    return by_sex(0, 1e7), rates


@given(steps())
def test_the_balancing_equation_holds_and_nobody_is_negative(drawn):
    before, step = drawn[0], advance(*drawn)
    change = sum(map(sum, step.population.values())) - sum(map(sum, before.values()))
    assert change == pytest.approx(step.births - step.deaths + step.net_migrants, abs=1e-3)
    assert min(map(min, step.population.values())) >= 0


@pytest.fixture(scope="module")
def bangladesh():
    return Inputs(plan_figures(BUNDLED), 2026)


NAMES = [row["contraceptive"] for row in reference("contraceptives")][:6]
SURVEY = {
    **{"survey_year": 2022, "survey_label": "2022", "tfr_observed": 2.3, "is_tied": True},
    **{"cpr_percent": 64, "effectiveness": 0.85, "sterility_adjustment": 1.08, "cc": 0.41248},
    **{"mix": {"pill": 30, "other": 34}, "weights": {"pill": 0.9, "other": 0.8}},
}


@given(
    st.floats(5, 80),
    st.floats(10, 100),
    st.dictionaries(st.sampled_from(NAMES), st.integers(1, 50), min_size=1),
)
def test_users_add_up_to_married_women_times_prevalence(bangladesh, cpr, married, parts):
    mix = {name: 100 * part / sum(parts.values()) for name, part in parts.items()}
    goals = parse_goals(cpr={2040: cpr}, mix={2035: mix})
    plan = Plan(bangladesh, START | {"married": {"": married}}, SURVEY, K, "goal", goals, 2045)
    users, women = defaultdict(float), defaultdict(float)
    for row in plan.contraceptive_needs():
        users[row["year"]] += row["users"]
    for row in plan.projected_population():
        women[row["year"]] += row["population"] * (
            row["sex"] == "female" and 15 <= row["first_age"] < 50
        )
    rows = list(plan.projections())
    # The goal runs in a straight line from the survey's 64% in 2022.
    use = {year: 64 + (cpr - 64) * min(1, (year - 2022) / 18) for year in women}
    assert users == pytest.approx({year: women[year] * married * use[year] / 1e4 for year in women})
    assert rows[-1]["cpr_percent"] == pytest.approx(cpr)
    for row, following in pairwise(rows):
        flows = row["births"] - row["deaths"] + row["net_migrants"]
        assert following["population"] == pytest.approx(row["population"] + flows)


def test_supplies_by_hand():
    pills = yearly_needs(1000, 1500, {"measure": "units_per_cyp", "value": 15})
    assert (pills["commodities"], pills["couple_years"]) == (15_000, 1000)
    implants = yearly_needs(1000, 1500, {"measure": "cyp_per_unit", "value": 4})
    assert (implants["acceptors"], implants["couple_years"]) == (100 + 250, 1400)
    assert yearly_needs(1000, 0, {"measure": "cyp_per_unit", "value": 10})["acceptors"] == 0


@pytest.mark.parametrize(
    ("dropped", "cause"),
    [
        ({"measure": "survival_ratio"}, "no female survival_ratio, death_rate"),
        ({"measure": "population", "age": "20-24"}, "population in 2025 lacks the age 20"),
        ({"measure": "fertility_share_percent"}, "no fertility_share_percent or asfr"),
        ({"measure": "fertility_share_percent", "age": "20-24"}, "not 100"),
    ],
)
def test_a_missing_input_is_named(dropped, cause):
    figures = [row for row in plan_figures(BUNDLED) if not dropped.items() <= row.items()]
    with pytest.raises(WarehouseError, match=cause):
        Inputs(figures, 2026)
