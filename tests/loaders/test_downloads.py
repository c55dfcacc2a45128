"""Files that are easy to misread. Expected cells were read off the files themselves."""
# ruff: noqa: E501  (one case to a line)

import csv
import gzip
import io

import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st
from pytest import approx

from loaders.errors import BadFile
from tests import synthetic
from tests.commands import advised, query, refusal, run
from tests.inputs import FAULTS, observed, plan_figures, problems, read, shared

TFR, BIHAR = {"measure": "tfr"}, {"country": "India", "survey": "2015-16"}
OPTIONS = {
    "own_future_years.csv": TFR,
    "own_tfr_for_measure_option.csv": TFR,
    "own_measure_by_residence.csv": BIHAR,
    "gapminder_tfr.csv": TFR,
    "un_wpp2024_r_package_tfr.txt": TFR,
    "owid_dataset_un2015.csv": TFR,
}
# Country, year, subgroup, header and value. No value means that the figure must not be stored.
FAULT_CELLS = {
    "own_location_column.csv": ["KEN,2014,Nairobi,tfr,2.7", "KEN,2014,,tfr,"],
    "rdhs_trimmed_one_region.csv": ["KEN,2014,Nairobi,tfr,2.7", "KEN,2014,,tfr,"],
    "own_future_five_yearly.csv": ["NPL,2020,,tfr,2.1", "NPL,2050,,tfr,"],
    "own_future_years.csv": ["NPL,2022,,tfr,2.2", "NPL,2040,,tfr,"],
    "owid_original_year.csv": ["KEN,2014,,cpr_percent,58", "KEN,2020,,cpr_percent,", "KEN,2020,,tfr,3.4"],
    "own_age_15_44.csv": ["COL,1986,,cpr_percent,64.8"],
    "wb_names_with_iso3.csv": ["COD,2014,,tfr,6.5", "LAO,2012,,tfr,3.2", "TUR,2013,,tfr,2.2"],
    "congo_names.csv": ["COD,2014,,tfr,6.6", "COG,2012,,tfr,5.1", "COD,2007,,tfr,6.3", "COG,2005,,tfr,4.8"],
    "wb_blank_code.csv": ["SWZ,2014,,tfr,3.1"],
    "wdi_r_package.csv": ["NAM,2013,,tfr,3.6", "NAM,2013,,cpr_percent,56.1"],
    "own_measure_by_residence.csv": ["IND,2015,Bihar,tfr,3.4", "IND,2015,Bihar,cpr_percent,24.1", "IND,2015,,tfr,"],
}  # fmt: skip
DOWNLOAD_CELLS = {
    "worldbank_tfr.zip": ["BGD,2014,,tfr,2.165"],
    "gapminder_tfr.csv": ["BGD,2014,,tfr,2.23", "BGD,2100,,tfr,"],
    "un_wpp2019_period_indicators.csv": ["BGD,2015,,tfr,2.052", "BGD,2020,,tfr,"],
    "un_wpp_asfr_trimmed.csv": ["CHN,1950,,asfr_per_1000_20_24,265.994"],
    "un_wpp2024_r_package_tfr.txt": ["BGD,2014,,tfr,2.228353"],
    "un_statistical_yearbook.csv": ["BGD,2020,,tfr,2.0"],
    "owid_dataset_un2015.csv": ["BGD,2015,,tfr,2.23"],
    "track20_fpet_ethiopia.csv": ["ETH,2000,,cpr_percent,8.0781"],
    "own_world_contraceptive_use.csv": ["BGD,2011,,cpr_percent,61.2", "BWA,2008,,cpr_percent,"],
}


def figures(batch):
    """By country, first year of the survey, subgroup and header."""
    surveys = {survey.survey_id: survey for survey in batch.surveys}
    return {
        (surveys[key].country_iso3, surveys[key].period.label[:4], subgroup, header): value
        for (key, subgroup, header), value in observed(batch).items()
    }


def assert_cells(path, cells):
    found = figures(read(path, **OPTIONS.get(path.name, {})))
    for cell in cells:
        country, year, subgroup, header, value = cell.split(",")
        expected = approx(float(value), abs=5e-4) if value else None
        assert found.get((country, year, subgroup or "Total", header)) == expected, cell


@pytest.mark.parametrize("name", FAULT_CELLS)
def test_a_small_sheet_gives_its_cells(name):
    assert_cells(FAULTS / name, FAULT_CELLS[name])


@pytest.mark.parametrize("name", DOWNLOAD_CELLS)
def test_a_download_gives_its_cells(name):
    assert_cells(shared(f"downloads/{name}"), DOWNLOAD_CELLS[name])


@pytest.mark.parametrize(
    ("name", "header", "values"),
    [
        ("own_population_code.csv", "cpr_percent", [45.5]),
        ("own_in_union_flag.csv", "cpr_percent", [45.5]),
        ("own_header_with_abbreviation.csv", "tfr", [3.9]),
        ("own_header_with_abbreviation.csv", "cpr_percent", [58]),
        ("own_numeric_country_code.csv", "tfr", [3.9]),
        ("own_tfr_for_measure_option.csv", "tfr", [4.8]),
        ("owid_short_names.csv", "tfr", [3.4, 2.1]),
    ],
)
def test_a_small_sheet_gives_only_these(name, header, values):
    found = observed(read(FAULTS / name, **OPTIONS.get(name, {})))
    assert [value for key, value in found.items() if key[2] == header] == values


@pytest.mark.parametrize("name", ["un_portal_tfr.csv", "wpp_demographic_indicators.csv"])
def test_the_uns_tables_give_estimates_and_no_projection(name):
    batch = read(FAULTS / name)
    assert {survey.survey_id[:3] + survey.survey_id[-3:] for survey in batch.surveys} == {"KENEST"}
    assert max(int(year) for _, year, *_ in figures(batch)) <= 2024


def test_the_uns_workbooks_give_people_and_death_rates():
    people = read(shared("downloads/un_wpp2015_population.xls"))
    assert people.observations.empty and "needs the sexes apart" in people.warnings[0]
    first = next(iter(people.plan_figures.items()))
    assert (first[0].year, first[0].age, first[1][0]) == (1950, "0-4", approx(429_553))
    rate = plan_figures(shared("downloads/un_wpp2015_life_table_female.xls"))[0]
    assert [rate[key] for key in ("year", "sex", "age")] == [1950, "female", "0"]
    assert rate["value"] == approx(0.150549, abs=1e-6)
    workbook = read(FAULTS / "wpp2024_population_table.xlsx")
    assert workbook.observations.empty
    assert {figure.measure for figure in workbook.plan_figures} == {"population"}


@pytest.mark.parametrize(
    ("name", "cause"),
    [
        ("wpp_population_percentage.csv", "percent"),
        ("downloads/un_data_portal_population.csv", "Skipped rows of regions"),
        ("downloads/who_data_portal_demand.csv", "married women"),
        ("downloads/hdx_who_reproductive_bgd.csv", "no column gives their ages"),
    ],
)
def test_a_final_refusal_says_why_and_advises_no_option(name, cause):
    message = problems(shared(name) if "/" in name else FAULTS / name)
    assert cause in message and "warehouse load" not in message


@pytest.mark.parametrize(
    ("name", "header", "value"),
    [
        ("own_camel_case.csv", "cpr_percent", 58),
        ("own_camel_case.csv", "method_use_percent", 0.3),
        ("downloads/owid_dataset_un2015.csv", "tfr", 2.23),
    ],
)
def test_following_the_advice_ends_in_a_right_load(copy, name, header, value):
    arguments = [shared(name) if "/" in name else FAULTS / name, "--no-build", "--source", "new"]
    try:
        read(arguments[0])
    except BadFile:
        arguments = advised(refusal("load", *arguments, db=copy))[1:]
    run("load", *arguments, db=copy)
    stored = "from store.observations where source = 'new' and measure = ? and value = ?"
    assert {row["contraceptive"] for row in query(copy, stored, header, value)} in (
        {""},
        {"other_traditional"},
    )


@pytest.mark.parametrize("name", ["two_region_schemes.csv", "hdx_fertility_subnational_tur.csv"])
def test_two_sets_of_regions_come_with_a_warning(name):
    batch = read(shared(f"downloads/{name}") if name.startswith("hdx") else FAULTS / name)
    assert observed(batch)["TR2013DHS", "Istanbul", "tfr"] == 2.3
    assert any("TR2013DHS" in text and "overlap" in text for text in batch.warnings)


@pytest.mark.parametrize(
    "name",
    [
        "real_files/hdx_quickstats_subnational_bgd.csv",
        "dhs_published/dhs-quickstats_subnational_ken.csv",
        "dhs_published/api_afghanistan_subnational.csv",
    ],
)
def test_one_set_of_regions_comes_with_none(name):
    assert not [text for text in read(shared(name)).warnings if "overlap" in text]


def test_an_unknown_place_is_skipped_and_a_near_miss_refused():
    sheet = "country,year,tfr\nKenya,2014,3.9\nWorld,2014,2.5\n{},2014,3\n"
    batch = read(sheet.format("Atlantis"))
    assert list(observed(batch).values()) == [3.9] and "Atlantis" in " ".join(batch.skipped)
    assert "Did you mean Bangladesh" in problems(sheet.format("Bangladsh"))


def test_a_cell_that_is_not_understood_does_not_let_other_women_in():
    sheet = "iso3,year,Population,CPR (%)\nKEN,2008,MW,45.5\nKEN,2014,AL,42.6\nKEN,2022,?x,6\n"
    assert list(observed(read(sheet)).values()) == [45.5]


@pytest.mark.parametrize("name", ["un_portal_tfr.csv", "wpp_demographic_indicators.csv"])
def test_a_download_in_capitals_gives_the_same(name):
    text = (FAULTS / name).read_text("utf-8")
    assert observed(read(text.upper())) == observed(read(text))


def test_columns_that_describe_a_country_are_skipped():
    batch = read(
        "Country,Year,Capital,Religion,Literacy,Income group,TFR\n"
        "Kenya,2014,Nairobi,Christian,78,Lower middle income,3.9\n"
        "Nepal,2016,Kathmandu,Hindu,68,Low income,2.3\n"
    )
    assert list(observed(batch).values()) == [3.9, 2.3]


def test_a_note_that_is_only_a_place_brings_a_warning():
    [warning] = read("country,year,tfr,Comment\nKenya,2014,2.7,Nairobi\n").warnings
    assert "its notes name Nairobi" in warning


def test_a_gzipped_womens_file_is_read_as_when_it_is_unzipped():
    text = synthetic.women(1500, 12).to_csv(index=False).encode()
    assert observed(read(gzip.compress(text), "women.csv.gz")) == observed(read(text, "women.csv"))


NARROWINGS = [
    (
        ["Location", "Place", "Area", "City", "Site", "Geography", "Admin1", "Coverage", "Where"],
        ["Nairobi", "Mombasa", "Kisumu County", "Urban", "Kibera slum"],
    ),
    (["Name", "Group", "Label", "X"], ["Nairobi", "Rural", "Unmarried women"]),
    (
        ["Population", "Women", "Union status", "Denominator", "Group", "Sample", "Marital status"],
        ["All women", "Unmarried", "Sexually active unmarried women", "Never married", "AW"],
    ),
    (["is_in_union", "Married", "InUnion"], ["N", "No", "FALSE", "0", "0.0"]),
    (["Variant", "Scenario"], ["High", "Low", "Constant fertility"]),
    (["Type", "Status", "Estimate type", "Series"], ["Projection", "Projected", "Forecast"]),
    (["LGA", "Ward", "Commune", "Camp"], ["Kibra", "Kakuma"]),
    (["Region code", "admin1_id"], ["KE-30", "KE-28"]),
    (["Level", "Scope"], ["Subnational", "Regional"]),
    (["Religion", "Ethnic group", "HIV status"], ["Muslim", "Kikuyu", "Positive"]),
    (["Age of women", "Women's ages"], ["15-19", "20-24"]),
    (["Statistic", "Bound"], ["Lower 95%", "Upper bound"]),
    (["Projected", "is_projection"], ["Yes", "TRUE", "1"]),
]


@st.composite
def narrowed(draw):
    headers, cells = draw(st.sampled_from(NARROWINGS))
    case = draw(st.sampled_from([str, str.upper, str.lower]))
    rows = [["Country", "Year", "CPR (%)"], ["Kenya", 2008, 45.5], ["Kenya", 2014, 58]]
    place = draw(st.integers(0, 3))
    rows[0].insert(place, case(draw(st.sampled_from(headers))))
    for row in rows[1:]:
        row.insert(place, draw(st.sampled_from(cells)))
    csv.writer(file := io.StringIO()).writerows(rows)
    return file.getvalue()


@settings(max_examples=200)
@given(narrowed())
@example("Married,Country,Year,CPR (%)\n0,Kenya,2008,45.5\n0,Kenya,2014,58\n")
def test_a_narrowed_row_is_never_the_nations(sheet):
    try:
        stored = observed(read(sheet))
    except BadFile:
        stored = {}
    assert [key for key in stored if key[1] == "Total"] == []
