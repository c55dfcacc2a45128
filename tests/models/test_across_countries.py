"""Areas, intervals and the star. Expected results are from an independent calculation."""

import csv
import math
import random
import shutil

import pycountry
import pytest
from pytest import approx

import warehouse
from loaders.observations.countries import DHS_CODE_BY_ISO3
from tests.commands import column, one, pick, printed, query, refusal, rows
from tests.conftest import built_once
from tests.inputs import shared
from tests.shapley import mean_over_all_orders

PARTS = ("marriage", "contraception", "infecundability", "unexplained")
# The true TFR, Cm, prevalence and Ci of a made-up series.
TRUTH = {1995: (5.2, 0.78, 0.2, 0.62), 2005: (4.1, 0.72, 0.38, 0.66), 2015: (3.0, 0.64, 0.55, 0.73)}
EFFECTIVENESS = 0.9
OTHERS = sorted(c.alpha_3 for c in pycountry.countries if c.alpha_3 not in DHS_CODE_BY_ISO3)
# Countries with errors of the typical size, and countries whose surveys lack some inputs.
NOISY, PATCHY = OTHERS[:125], OTHERS[125:]
FLAT = {
    "Central Asia": "KAZ KGZ TJK TKM UZB",
    "Southern Africa": "BWA LSO NAM SWZ ZAF",
}


def surveyed(chance, tfr, cm, use, ci):
    tfr, cm, ci = (
        x * math.exp(chance.gauss(0, e)) for x, e in ((tfr, 0.025), (cm, 0.025), (ci, 0.02))
    )
    use = chance.gauss(use, math.sqrt(use * (1 - use) / 3000))
    return [tfr, tfr / cm, 100 * use, EFFECTIVENESS, 20 / ci - 18.5]


@pytest.fixture(scope="module")
def simulated(common, bundled):
    def make(db):
        chance, lines = random.Random(29), []
        for country in OTHERS:
            for year, truth in TRUTH.items():
                tfr, *inputs = surveyed(chance, *truth)
                if country in PATCHY:
                    inputs = [value if chance.random() < 0.6 else "" for value in inputs]
                lines.append([country, year, tfr, *inputs])
        for country in " ".join(FLAT.values()).split():
            tfr, years = (
                chance.uniform(2, 7),
                (chance.randint(1985, 1999), chance.randint(2005, 2020)),
            )
            lines += [[country, year, tfr, "", "", "", ""] for year in years]
        with db.with_name("series.csv").open("w", newline="") as file:
            header = (
                "country survey tfr tmfr cpr_percent effectiveness insusceptibility_mean_months"
            )
            csv.writer(file).writerows([header.split(), *lines])
        shutil.copyfile(bundled, db)
        warehouse.load(db.with_name("series.csv"), db=db)

    return built_once(common, "simulated", make)


def true_parts(before, after):
    def factors(tfr, cm, use, ci):
        indices = [cm, 1 - 1.08 * use * EFFECTIVENESS, ci]
        return [*indices, tfr / math.prod(indices)]

    return mean_over_all_orders(factors(*TRUTH[before]), factors(*TRUTH[after]))


def test_the_intervals_cover_the_true_parts_about_95_times_in_100(simulated):
    first, second = true_parts(1995, 2005), true_parts(2005, 2015)
    truths = {
        (1995, 2005): first,
        (2005, 2015): second,
        (1995, 2015): list(map(sum, zip(first, second, strict=True))),
    }
    periods = query(simulated, "from analytics.periods where country_iso3 = any(?)", NOISY)
    assert len(periods) == 3 * len(NOISY)
    for place, name in enumerate(PARTS):
        misses = (
            abs(p[f"{name}_births"] - truths[p["from_year"], p["to_year"]][place]) / p[f"{name}_se"]
            for p in periods
        )
        assert 0.91 < sum(miss < 1.96 for miss in misses) / len(periods) < 0.985, name


def test_the_steps_between_any_two_surveys_add_up_to_the_change(simulated):
    gaps = column(
        simulated,
        """select max(later.tfr - earlier.tfr) - coalesce(sum(change_births), 0)
        from analytics.survey_indicators as earlier
        join analytics.survey_indicators as later using (country_iso3)
        left join analytics.changes on changes.country_iso3 = earlier.country_iso3
            and from_year >= earlier.survey_year and to_year <= later.survey_year
        where earlier.survey_year < later.survey_year and later.tfr > 0 and earlier.tfr > 0
        group by earlier.survey_id, later.survey_id""",
    )
    assert len(gaps) > 600 and gaps == approx([0] * len(gaps), abs=1e-9)
    assert len(rows(simulated, "analytics.changes", component="not_split")) > 20


@pytest.mark.parametrize("area", FLAT)
def test_flat_countries_give_a_flat_trend_whenever_they_enter_or_leave(simulated, area):
    trend = rows(simulated, "analytics.area_trends", area=area, indicator="tfr")
    assert len({year["countries"] for year in trend}) > 1
    assert [year["value"] for year in trend] == approx([trend[0]["value"]] * len(trend))


@pytest.mark.parametrize(
    ("indicator", "values"),
    [("tfr", [3.72, 3.14, 2.71, 2.26]), ("cpr_percent", [37.31, 46.28, 52.58, 62.35])],
)
def test_the_trend_of_southern_asia(bundled, indicator, values):
    trend = rows(bundled, "analytics.area_trends", area="Southern Asia", indicator=indicator)
    by_year = {row["year"]: row["value"] for row in trend}
    assert (min(by_year), max(by_year)) == (1993, 2020)
    assert pick(by_year, 1993, 2000, 2010, 2020) == approx(values, abs=0.005)


@pytest.mark.parametrize(
    ("area", "decade", "countries", "figures"),
    [
        ("Southern Asia", 1990, 4, [-0.80, 0.15, -0.34, 0.09, 0.52, 0.20]),
        ("All countries", 2000, 13, [-0.51, 0.10, -0.21, 0.05, 0.25, 0.14]),
    ],
)
def test_an_areas_change_by_cause(bundled, area, decade, countries, figures):
    parts = rows(bundled, "analytics.area_changes", area=area, decade=decade)
    assert [row["component"] for row in parts] == ["contraception", "marriage", "unexplained"]
    assert {row["countries"] for row in parts} == {countries}
    found = [figure for row in parts for figure in pick(row, "births_per_decade", "standard_error")]
    assert found == approx(figures, abs=0.006)


def test_an_area_says_what_it_rests_on_and_how_to_get_the_rest(bundled):
    assert rows(bundled, "analytics.area_trends", area="Sub-Saharan Africa", indicator="tfr") == []
    text = printed("decompose", "Kenya", "--region", "Sub-Saharan Africa", db=bundled)
    assert "DHS countries are loaded" in text and "warehouse fetch --all --national" in text
    assert "fetch --all --national" in refusal("decompose", "--region", "Caribbean", db=bundled)


@pytest.mark.parametrize(
    ("first", "errors"),
    [(1994, [0.110, 0.138, 0.069, 0.108, 0.218]), (2011, [0.091, 0.123, 0.065, 0.095, 0.191])],
)
def test_the_standard_errors_of_bangladesh(bundled, first, errors):
    period = one(bundled, "analytics.periods", country="Bangladesh", from_year=first, to_year=2022)
    names = [f"{name}_se" for name in ("tfr_change", *PARTS)]
    assert pick(period, *names) == approx(errors, abs=5e-4) and period["is_error_typical"]


def test_two_rounds_of_a_survey_use_their_own_errors(own):
    period = one(own, "analytics.periods", country_iso3="ZZZ")
    errors = column(
        own,
        """select tfr_observed_se from preferred_indices
        where country_iso3 = 'ZZZ' and dimension = 'total'""",
    )
    assert period["tfr_change_se"] == approx(math.hypot(*errors)) and not period["is_error_typical"]
    assert "typical" not in printed("decompose", "ZZZ", db=own)


def test_the_latest_survey_and_a_sum_since_2000_are_those_of_the_sheet(panel):
    with shared("panel/dhs_surveys.csv").open(encoding="utf-8") as file:
        tfrs = {
            r["survey"]: float(r["value"]) for r in csv.DictReader(file) if r["measure"] == "tfr"
        }
    congo = [tfr for survey, tfr in sorted(tfrs.items()) if survey.startswith("CD")]
    assert (
        one(panel, "analytics.survey_indicators", country_iso3="COD", is_latest=True)["tfr"]
        == congo[-1]
        == 5.5
    )
    assert (
        one(panel, "analytics.latest", country_iso3="COD", indicator="tfr")["previous_value"]
        == congo[-2]
    )
    since = """select sum(change_births) from analytics.changes
        where country_iso3 = 'COD' and from_year >= 2000"""
    assert column(panel, since) == approx([-0.8])


def test_a_median_needs_enough_countries(panel):
    few = """from analytics.region_years
        where world_region = ? and year = ? and cpr_percent is not null"""
    assert (
        query(panel, few, "Southern Asia", 1987)
        == query(panel, few, "Sub-Saharan Africa", 2023)
        == []
    )
    assert len(query(panel, few, "Southern Asia", 2010)) == 1
