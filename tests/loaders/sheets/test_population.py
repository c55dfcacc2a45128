"""Sheets of population figures and of supply factors."""

import pytest

import warehouse
from tests.inputs import plan_figures, problems

HEADER = "country,year,sex,age,measure,value\n"


@pytest.mark.parametrize(
    "sheet",
    [
        HEADER + "Nepal,2020,female,5-9,population,1234500\n",
        HEADER + 'Nepal,2020,F,5 to 9,Population,"1,234,500"\n',
        HEADER + "Nepal,2020,Women,5–9,population_thousands,1234.5\n",
        "Country;Year;Sex;Age;Population\nNepal;2020;female;5-9;1.234.500\n",
    ],
)
def test_a_count_however_it_is_written(sheet):
    [row] = plan_figures(sheet)
    assert [row[k] for k in ("sex", "age", "value")] == ["female", "5-9", 1_234_500]


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        ("2020,female,09-May,population,5", "is not an age"),
        ("2020,other,5-9,population,5", "is not a sex"),
        ("2020,female,5-9,population,-5", "outside the range"),
        ("2020,female,5-9,survival_ratio,98", "outside the range"),
        ("2020,female,5-9,net_migration,(1250)", "may be negative"),
        ("20,female,5-9,population,5", "is not a year"),
    ],
)
def test_a_bad_row_is_named(row, cause):
    message = problems(f"{HEADER}Nepal,{row}\n")
    assert cause in message and "row 2" in message


@pytest.mark.parametrize("suffix", ["csv", "xlsx"])
def test_the_template_loads_as_it_is(suffix, tmp_path):
    warehouse.template(path := tmp_path / f"people.{suffix}", population=True)
    people = sum(row["value"] for row in plan_figures(path) if row["measure"] == "population")
    assert people == pytest.approx(175.7e6, abs=0.1e6)  # The UN's Bangladesh in 2025.
