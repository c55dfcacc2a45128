"""The UN's CSV files. No real download is at hand, so these are made up under its headers."""

import gzip

import pytest

from tests.inputs import plan_figures, problems

START = (
    "SortOrder,LocID,Notes,ISO3_code,ISO2_code,SDMX_code,LocTypeID,LocTypeName,ParentID,Location,"
    "VarID,Variant,Time,MidPeriod,"
)
AGES = "AgeGrp,AgeGrpStart,AgeGrpSpan"


def un_file(columns, rows):
    lines = (
        f"1,2,,{iso3},,,4,Area,3,Place,2,{variant},{year},{year}.5,{rest}"
        for iso3, variant, year, rest in rows
    )
    return "\ufeff" + "\n".join([START + columns, *lines]) + "\n"


def values(content):
    rows = plan_figures(content)
    return {(r["measure"], r["sex"], r["year"], r["age"]): r["value"] for r in rows}


POPULATION = un_file(
    f"{AGES},PopMale,PopFemale,PopTotal",
    [
        ("", "Medium", 2020, "0,0,1,900,800,1700"),
        *(
            ("NPL", "Medium", y, f"{a},{a},1,2.5,2,4.5")
            for y in (2020, 2021, 2095)
            for a in range(5)
        ),
        ("NPL", "Medium", 2020, "100+,100,-1,0.1,0.3,0.4"),
    ],
)


@pytest.mark.parametrize("saved", [str.encode, lambda text: gzip.compress(text.encode())])
def test_thousands_become_persons_in_five_year_groups_of_past_years(saved):
    assert values(saved(POPULATION)) == pytest.approx(
        {
            ("population", "female", 2020, "0-4"): 10_000,
            ("population", "male", 2020, "0-4"): 12_500,
            ("population", "female", 2020, "100+"): 300,
            ("population", "male", 2020, "100+"): 100,
        }
    )


def test_a_copy_saved_with_semicolons_is_the_same():
    assert values(POPULATION.replace(",", ";")) == values(POPULATION)


def test_annual_rates_are_averaged_and_other_variants_left_out():
    rows = [("NPL", "Medium", 2025 + i, f"20-24,20,5,{100 + 10 * i},30,9") for i in range(5)]
    rows.append(("NPL", "High", 2025, "20-24,20,5,300,30,9"))
    found = values(un_file(f"{AGES},ASFR,PASFR,Births", rows))
    assert found == {("asfr_per_1000", "", 2025, "20-24"): 120}


def test_a_life_table_gives_death_rates_by_sex():
    rows = [
        ("NPL", "Medium", 2025, f"1,{sex},{age},{rate},1,1")
        for sex, rate in (("Male", 0.03), ("Total", 0.5))
        for age in ("0,0,1", "1-4,1,4")
    ]
    assert values(un_file(f"SexID,Sex,{AGES},mx,lx,Lx", rows)) == {
        ("death_rate", "male", 2025, "0"): 0.03,
        ("death_rate", "male", 2025, "1-4"): 0.03,
    }


def test_damage_is_named():
    whole = gzip.compress((POPULATION + POPULATION.partition("\n")[2] * 400).encode())
    assert "truncated or damaged" in problems(whole[:-20])
    assert "row 19" in problems(POPULATION + "1,2,,NPL\n")
    single = un_file(f"{AGES},ASFR", [("NPL", "Medium", 2025, "20,20,1,100")])
    assert "single years" in problems(single)
