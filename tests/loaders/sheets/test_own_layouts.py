"""Sheets with columns that nobody needs, and with years, ages or subgroups in their own places."""
# ruff: noqa: E501  (one case to a line)

import pytest

from tests.inputs import FAULTS, observed, problems, read
from tests.loaders.sheets.test_sheets import workbook

NEPAL = "NP2016DHS"
TWO = {(NEPAL, "Total", "tfr"): 2.3, ("NP2022DHS", "Total", "tfr"): 2.1}
ONE = {(NEPAL, "Total", "tfr"): 2.3}


@pytest.mark.parametrize(
    ("content", "options", "expected"),
    [
        ("Country,Indicator,2016,2022\nNepal,TFR,2.3,2.1\nNepal,GDP,n.a.,high\n", {}, TWO),
        ("Table 1. Total fertility rate by country\nCountry,2016,2022\nNepal,2.3,2.1\n", {}, TWO),
        ("Country,2016 DHS,2022 DHS\nNepal,2.3,2.1\nWorld,2.4,2.3\n", {"measure": "tfr"}, TWO),
        (",,ASFR per 1000,\nCountry,Year,15-19,20-24\nNepal,2016,88,172\n", {}, {(NEPAL, "Total", "asfr_per_1000_15_19"): 88, (NEPAL, "Total", "asfr_per_1000_20_24"): 172}),
        ("Pays;Année;ISF\nNepal;2016;2,3\n", {"mapping": {"pays": "country", "Année": "survey", "ISF": "tfr"}}, ONE),
        ("Country,Year,Region,TFR\nNepal,2016,South Asia,2.3\n", {}, ONE),
        ("Country,Year,Region,TFR\nNepal,2016,Terai,2.5\n", {}, {(NEPAL, "Terai", "tfr"): 2.5}),
        ("Country,Year,Where,TFR\nNepal,2016,Urban,2\n", {}, {(NEPAL, "Urban", "tfr"): 2}),
        ("Country,Year,State,Residence,TFR\nNepal,2016,Nepal,Total,2.3\nNepal,2016,A,Urban,2\n", {}, ONE),
        ("Country,Year,measure,unit,value\nNepal,2016,cpr,proportion,0.5\nNepal,2016,cpr,% of all women,40\n", {}, {(NEPAL, "Total", "cpr_percent"): 50}),
        ("Country,Year,Married women currently using pill\nNepal,2016,0.9\n", {}, {(NEPAL, "Total", "method_use_percent_pill"): 0.9}),
        ("Country,Year,Urban,Rural,Total\nNepal,2016,2,2.9,2.3\n", {"measure": "tfr"}, ONE | {(NEPAL, "Urban", "tfr"): 2, (NEPAL, "Rural", "tfr"): 2.9}),
        ("Year,Nepal,Fiji\n2016,2.3,2.8\n", {"measure": "tfr"}, ONE | {("FJI2016", "Total", "tfr"): 2.8}),
        ("Figure,2016\nTFR,2.3\nUrban,2\nGDP,\nRural,9\n", {"country": "Nepal"}, ONE | {(NEPAL, "Urban", "tfr"): 2}),
        ("Country,Year,TFR\nFiji,2001,2.9\n,,\nPlace,When,Births\nNepal,2016,2.3\n", {"header_row": 4, "mapping": {"Place": "country", "When": "survey", "Births": "tfr"}}, ONE),
        ("a,a,a\nNepal,2016,2.3\n", {"mapping": {"#1": "country", "#2": "survey", "#3": "tfr"}}, ONE),
        ("Country,Year,Faith,TFR\nNepal,2016,Hindu,2.2\n", {"mapping": {"Faith": "subgroup:religion"}}, {(NEPAL, "Hindu", "tfr"): 2.2}),
        ("Country,Code,Year,TFR\nWorld,WLD,2016,2.3\nFiji,FJI,2016,x\n", {"mapping": {"World": "Nepal", "x": "skip"}}, ONE),
        ("Country,Year,Population,TFR,CPR (%)\nNepal,2016,AW,2.3,40\n", {"mapping": {"Population": "skip", "CPR (%)": "skip"}}, ONE),
    ],
)  # fmt: skip
def test_a_layout_gives_its_figures(content, options, expected):
    assert observed(read(content, **options)) == expected


def test_what_is_skipped_is_named():
    skipped = " ".join(read(FAULTS / "extra_column.csv").skipped)
    assert "(GDP per capita and Checked [yes and no])" in skipped
    batch = read(FAULTS / "all_women.csv")
    assert list(observed(batch).values()) == [3.9]
    assert list(batch.skipped) == ["columns that are not of married women (mcpr_aw)"]


def test_other_rows_can_show_that_small_values_are_percents():
    assert (
        observed(read(FAULTS / "low_use.csv"))["TCD2004", "Total", "method_use_percent_pill"] == 0.5
    )
    assert "names no unit" in problems(
        "country,year,cpr,pill\nChad,2004,0.28,0.05\nKenya,2014,58,8\n"
    )


@pytest.mark.parametrize(
    ("header", "cell", "cause"),
    [
        ("TRF", "2", "--map TRF=tfr"),
        ("cpr_precent", "50", "Did you mean cpr_percent"),
        ("breastfeeding", "20", "Did you mean breastfeeding_"),
        ("subgrup", "Terai", "Did you mean subgroup"),
        ("Location", "Upper valley", "may be of part of a country"),
        ("2016", "2.3", "Years or ages head some columns"),
    ],
)
def test_a_column_that_could_matter_is_never_skipped(header, cell, cause):
    assert cause in problems(f"country,survey,tmfr,{header}\nNepal,2016,4,{cell}\n")


def test_a_bad_cell_under_a_year_is_placed_in_its_own_column():
    assert "row 2, column 2022: 'x'" in problems("Country,2016,2022\nNepal,2.3,x\n", measure="tfr")


def test_a_sheets_name_can_be_its_measure():
    def fill(book, sheet):
        for name, value in (("Total fertility rate", 2.3), ("Use", 52.6), ("Draft", 9)):
            own = book.add_worksheet(name)
            own.write_row(0, 0, ["Country", 2016])
            own.write_row(1, 0, ["Nepal", value])

    batch = read(workbook(fill, []), mapping={"Use": "cpr_percent", "Draft": "skip"})
    assert observed(batch) == ONE | {(NEPAL, "Total", "cpr_percent"): 52.6}


STATUSES = {
    "Single": (80, 30),
    "Married": (15, 50.5),
    "Consensual union": (4, 15),
    "Widowed": (1, 4.5),
}
MARRIAGE = [
    "Country or area,YearStart,YearEnd,Sex,MaritalStatus,AgeGroup,DataValue,DataCatalog ShortName\n"
    + "".join(
        f"Nepal,2016,2017,{sex},{status},{age},{share / (1 + (sex == 'Men'))},2016 DHS\n"
        for sex in ("Men", "Women")
        for status, shares in STATUSES.items()
        for age, share in zip(("[15-19]", "[20-24]", "[75+]"), (*shares, 9), strict=True)
    ),
    "Country,Year,Age,Single,Married (%),Consensual union\nNepal,2016,15-19,80,15,4\nNepal,2016,20-24,30,50.5,15\n",
    "Country,Year,Status,15-19,20-24\n"
    + "".join(f"Nepal,2016,{s},{a},{b}\n" for s, (a, b) in STATUSES.items()),
]


@pytest.mark.parametrize("sheet", MARRIAGE)
def test_women_in_union_are_the_married_plus_the_consensual(sheet):
    batch = read(sheet)
    assert observed(batch) == {
        (NEPAL, "Total", "married_percent_15_19"): 19,
        (NEPAL, "Total", "married_percent_20_24"): 65.5,
    }
    assert any("plus those in a consensual union" in warning for warning in batch.warnings)
