"""The tables for countries that the code has never seen. Expected values are worked out here."""

import math

import pytest
from pytest import approx
from scipy import stats

from tests.commands import column, fingerprint, one, pick, query, rows
from tests.inputs import FIXTURES
from tests.shapley import mean_over_all_orders

INDICES = ("cm", "cc", "ca", "ci")
DETERMINANTS = ("marriage", "contraception", "abortion", "infecundability")
FIJI = {"source": "islands", "country": "Fiji"}
FIJI_2000 = (4 / 8, 1 - 1.08 * 0.25 * 0.8, 1, 20 / 30)
FIJI_2010 = (3 / 7.5, 1 - 1.08 * 0.5 * 0.9, 3 / (3 + 0.4 * 1.5 * 0.5), 20 / 25)


def nation(country, year=None, method="classic"):
    where = {"country": country, "dimension": "total", "method": method}
    return where | ({"survey_year": year} if year else {})


def change(db, table, basis, value):
    where = nation("Fiji") | {"from_year": 2000, "to_year": 2010, "basis": basis}
    return {row["component"]: row[value] for row in rows(db, table, **where)}


def test_a_new_country_is_in_every_table(own):
    tables = column(own, "select table_name from data_dictionary where column_name = 'country'")
    assert len(tables) > 15
    of_plans = "plans projections projected_population contraceptive_needs population_figures"
    for table in set(tables) - {*of_plans.split(), "supply_factors"}:
        assert rows(own, table, country="Fiji"), table
    assert pick(one(own, "countries", country="Fiji"), "country_iso3", "continent") == [
        "FJI",
        "Oceania",
    ]


def test_indices_and_the_ladder(own):
    row = one(own, "indices", **nation("Fiji", 2010))
    cm, cc, ca, ci = FIJI_2010
    assert pick(row, *INDICES) == approx(FIJI_2010)
    ladder = pick(row, "natural_marital_fertility", "marital_fertility", "tfr_predicted")
    assert ladder == approx([15.3 * ci, 15.3 * ci * cc * ca, 15.3 * ci * cc * ca * cm])
    assert row["ca_residual"] == approx(3 / (15.3 * cm * cc * ci))
    assert not row["is_abortion_assumed"]


def test_abortion_is_labelled_where_it_is_assumed(own):
    row = one(own, "indices", **nation("Fiji", 2000))
    assert row["ca"] == 1 and row["is_abortion_assumed"] and "assumed" in row["ca_derivation"]


def test_indices_from_schedules_and_a_method_mix(own):
    marital = [400, 400, 250, 200, 125, 50, 20]
    effectiveness = (10 * 0.9 + 5 * 0.62 + 15 * 1 + 10 * 0.7) / 40
    row = one(own, "indices", **nation("Tonga"))
    assert row["tfr_observed"] == approx(4)
    assert pick(row, *INDICES) == approx(
        [800 / sum(marital), 1 - 1.08 * 0.4 * effectiveness, 4 / (4 + 0.56 * 0.35), 20 / 27.5]
    )
    assert one(own, "indices", **nation("Tonga", method="classic_median"))["ci"] == approx(0.8)
    row = one(own, "indices", **nation("Tonga", method="breastfeeding"))
    assert row["cm"] == approx(800 / (0.75 * 400 + sum(marital[1:])))
    assert row["ci"] == approx(20 / (18.5 + 1.753 * math.exp(0.1396 * 20 - 0.001872 * 400)))


def test_a_missing_input_gives_a_null_and_a_line_in_coverage(own):
    row = one(own, "indices", **nation("Vanuatu"))
    assert pick(row, "cm", "ci", "tfr_predicted") == [None, None, None]
    assert row["cc"] == approx(1 - 1.08 * (0.4 * 0.9 + 0.1 * 0.7))
    assert "assumed" in row["cc_derivation"]
    missing = one(own, "coverage", **nation("Vanuatu"))["missing"]
    assert missing == "asfr_per_1000, insusceptibility_mean_months, married_percent"
    assert column(own, "select method from indices where country = 'Vanuatu'") == [
        "classic",
        "mine",
        "auto",
    ]


def test_an_index_out_of_range_is_kept_or_null_with_a_warning(own):
    row = one(own, "indices", **nation("Nauru"))
    assert pick(row, "cm", "cc") == [approx(1.25), None]
    assert "Cm is above 1" in row["warning"] and "Cc comes out as -0.08" in row["warning"]


def test_effects_share_out_the_births_inhibited(own):
    product = math.prod(FIJI_2010)
    for name, index in zip(DETERMINANTS, FIJI_2010, strict=True):
        row = one(own, "effects", **nation("Fiji", 2010), determinant=name)
        share = math.log(index) / math.log(product)
        assert row["births_inhibited"] == approx(15.3 * (1 - product) * share)
        assert row["reduction_percent"] == approx(100 * (1 - index))


def test_decomposition_on_both_bases(own):
    """Ca is assumed in 2000, so its change is unexplained."""
    ratios = {name: b / a for name, a, b in zip(DETERMINANTS, FIJI_2000, FIJI_2010, strict=True)}
    predicted, abortion = math.prod(ratios.values()), ratios.pop("abortion")
    parts = {name: 100 * (ratio - 1) for name, ratio in ratios.items()}
    for basis, total, fecundity in (
        ("predicted", 100 * (predicted - 1), 100 * (abortion - 1)),
        ("observed", -25, 100 * (0.75 / math.prod(ratios.values()) - 1)),
    ):
        interaction = total - fecundity - sum(parts.values())
        expected = parts | {"fecundity": fecundity, "interaction": interaction, "total": total}
        assert change(own, "decomposition", basis, "change_percent") == approx(expected)
    assert change(own, "decomposition", "observed", "change_births")["total"] == approx(-1)
    assert change(own, "decomposition", "observed", "share_percent")["total"] == approx(-100)
    assert "abortion (Ca)" in change(own, "decomposition", "observed", "caveat")["total"]


def test_every_pair_of_surveys_is_decomposed(own):
    found = rows(own, "decomposition", **nation("Fiji"), basis="observed", component="total")
    assert sorted(pick(row, "from_year", "to_year", "is_consecutive") for row in found) == [
        [2000, 2010, True],
        [2000, 2020, False],
        [2010, 2020, True],
    ]


def test_no_change_has_no_shares(own):
    found = rows(own, "decomposition", **nation("Kiribati"))
    assert {(row["change_births"], row["share_percent"]) for row in found} == {(0, None)}


def test_exact_decomposition_is_the_mean_over_all_orders(own):
    before, after = (
        [cm, cc, ci, tfr / (cm * cc * ci)]
        for (cm, cc, _, ci), tfr in ((FIJI_2000, 4), (FIJI_2010, 3))
    )
    names = ("marriage", "contraception", "infecundability", "fecundity")
    expected = dict(zip(names, mean_over_all_orders(before, after), strict=True)) | {"total": -1}
    assert change(own, "exact_decomposition", "observed", "change_births") == approx(expected)


def test_gaps_are_against_the_same_survey(own):
    where = {"subgroup": "Northern", "country": "Fiji", "method": "classic", "basis": "observed"}
    gaps = {row["component"]: row["gap_births"] for row in rows(own, "gaps", **where)}
    assert pick(gaps, "total", "marriage") == approx([3.2 - 2.4, 2.4 * (0.5 / 0.4 - 1)])


def test_subgroup_means(own):
    row = one(own, "subgroup_means", subgroup="Viti Levu", method="classic")
    assert pick(row, "cm", "surveys") == approx([(2.8 / 7 + 1.5 / 6) / 2, 2])


def test_regions_keep_their_nesting(own):
    found = rows(own, "populations", **FIJI, dimension="region", survey_year=2020)
    assert {r["subgroup"]: pick(r, "parent_subgroup", "level", "is_parent") for r in found} == {
        "Viti Levu": [None, 1, True],
        "Central": ["Viti Levu", 2, False],
        "Western": ["Viti Levu", 2, False],
        "Northern": [None, 1, False],
    }


def test_country_comparison_ranks_the_latest_surveys(own):
    found = rows(own, "country_comparison", source="islands", method="classic", is_latest=True)
    ranks = {row["country"]: row["tfr_observed_rank"] for row in found}
    assert pick(ranks, "Fiji", "Kiribati", "Tuvalu") == [1, 2, 8]
    fiji = next(row for row in found if row["country"] == "Fiji")
    assert pick(fiji, "survey_year", "tfr_observed_minus_median") == approx([2020, 2.4 - 4])


def test_a_users_method_is_built_like_the_others(own):
    row = one(own, "indices", **nation("Fiji", 2020, "mine"))
    cp, ca = (7.63 - 0.11 * 10) / 7.3, 2.4 / (2.4 + 0.4 * 1.6 * 0.5)
    assert row["tfr_predicted"] == approx(14 * 0.4 * (1 - 0.6 * 0.9) * ca * 0.8 * cp)
    tonga = one(own, "indices", **nation("Tonga", method="mine"))
    assert tonga["effectiveness"] == approx((10 * 0.8 + 5 * 0.62 + 15 + 7) / 40)
    classic = one(own, "indices", **nation("Fiji", 2020))
    assert classic["cp"] == approx(cp)
    assert classic["tfr_predicted"] == approx(15.3 * math.prod(pick(classic, *INDICES)))


def test_trend_and_projection_agree_with_scipy(own):
    years, tfr = [2000, 2010, 2020], [4, 3, 2.4]
    line = stats.linregress(years, [math.log(value) for value in tfr])
    row = one(own, "trends", **FIJI, dimension="total")
    assert pick(row, "annual_rate", "r_squared", "replacement_year") == approx(
        [line.slope, line.rvalue**2, (math.log(2.1) - line.intercept) / line.slope]
    )
    centre = line.intercept + line.slope * 2030
    margin = stats.t.ppf(0.975, 1) * line.stderr * math.sqrt(200 * (1 + 1 / 3 + 400 / 200))
    row = one(own, "trend_projections", **FIJI, dimension="total", year=2030)
    assert pick(row, "tfr_low", "tfr", "tfr_high") == approx(
        [math.exp(centre + side * margin) for side in (-1, 0, 1)]
    )


def test_associations_agree_with_scipy(own):
    line = stats.linregress([25, 50, 60], [4, 3, 2.4])
    row = one(own, "associations", **FIJI, dimension="total", scope="across_surveys")
    assert pick(row, "n", "slope", "intercept", "correlation", "p_value") == approx(
        [3, line.slope, line.intercept, line.rvalue, line.pvalue]
    )


def test_phases_and_stalls(own):
    found = query(own, "from preferred_stalls where country = 'Palau' order by from_year")
    assert [row["phase"] for row in found] == ["I", "II", "II", "II", "II", "III"]
    assert [row["from_year"] for row in found if row["is_stall"]] == [1990]


@pytest.mark.parametrize(
    ("table", "where", "value", "reason"),
    [
        ("trends", {"country": "Tonga"}, "annual_rate", "fewer than three"),
        ("trends", {"country": "Kiribati"}, "replacement_year", "constant"),
        ("associations", {"country": "Kiribati"}, "correlation", "constant"),
        ("targets", {"subgroup": "Central", "country": "Fiji"}, "required_value", "already met"),
        ("targets", nation("Tuvalu") | {"lever": "cpr_percent"}, "required_value", "Out of reach"),
        ("targets", nation("Vanuatu") | {"lever_order": 3}, "required_value", "missing"),
        ("marriage_scenarios", nation("Fiji"), "tfr", "marriage by age"),
    ],
)
def test_what_cannot_be_computed_is_null_with_a_reason(own, table, where, value, reason):
    found = rows(own, table, **where)
    assert found and all(row[value] is None and reason in row["reason"] for row in found)


def test_a_number_is_traced_to_its_file(own):
    row = one(own, "measures", source="merged", country="Tonga", measure="cpr_percent")
    assert pick(row, "origin", "sha256", "unit") == [
        "islands.csv",
        fingerprint(FIXTURES / "islands.csv"),
        "percent",
    ]


def test_main_holds_plain_commented_tables(own):
    found = query(
        own,
        """select table_name, column_name, data_type, table_type,
            table_comment as table_comment, column_comment as column_comment
        from information_schema.columns join information_schema.tables
            using (table_catalog, table_schema, table_name)
        where table_schema = 'main'""",
    )
    assert [row for row in found if not (row["table_comment"] and row["column_comment"])] == []
    assert {row["table_type"] for row in found} == {"BASE TABLE", "VIEW"}
    plain = {"VARCHAR", "DOUBLE", "INTEGER", "BIGINT", "BOOLEAN", "TIMESTAMP"}
    assert [row for row in found if row["data_type"] not in plain] == []
    listed = query(own, "select table_name, column_name from data_dictionary")
    assert {tuple(row.values()) for row in listed} == {tuple(row.values())[:2] for row in found}


def test_a_missing_number_is_null_and_never_nan(own):
    doubles = """select schema_name, table_name, column_name from duckdb_columns()
        where data_type = 'DOUBLE' and schema_name in ('main', 'analytics')"""
    checks = [
        f"select '{table}.{name}' from {schema}.{table} where not isfinite({name})"
        for schema, table, name in map(dict.values, query(own, doubles))
    ]
    assert len(checks) > 100 and column(own, " union ".join(checks)) == []
