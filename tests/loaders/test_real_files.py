"""Files as people downloaded or saved them. Expected cells were read off the files themselves."""
# ruff: noqa: E501  (one case to a line)

import csv
import io

import pytest
from pytest import approx

from tests.commands import advised, refusal, run
from tests.inputs import observed, problems, read, shared

INDIA = {"nfhs5_total": "2019-21", "nfhs4_total": "2015-16", "nfhs5_urban": "2019-21:Urban"}
OPTIONS = {
    "statcompiler_philippines.xlsx": {"country": "Philippines"},
    "un_wpp2019_asfr.csv": {"encoding": "gbk"},
    "own_spacing_limiting.csv": {"mapping": {"ppi": "insusceptibility_median_months"}},
    "own_india_states.csv": {"country": "India", "mapping": INDIA | {"nfhs5_rural": "skip"}},
}
MODERN = "method_use_percent_any_modern"
CELLS = {
    "hdx_quickstats_subnational_bgd.csv": ["BD2022DHS,Mymensingh,tfr,2.7", "BD2011DHS,Sylhet,cpr_percent,44.8"],
    "hdx_mobile_subnational_bgd.csv": ["BD2022DHS,Khulna,breastfeeding_median_months,34.7", f"BD2022DHS,Rangpur,{MODERN},61.3"],
    "hdx_fertility_national_mwi.csv": ["MW2015DHS,,tfr,4.4", "MW1992DHS,,asfr_per_1000_20_24,287"],
    "statcompiler_philippines.xlsx": ["PHL2022,,tfr,1.9", "PHL2017,Davao (L1),cpr_percent,62.2"],
    "statcompiler_cpr_by_age.xlsx": ["KE2008DHS,,cpr_percent,45.5", f"IND2005,,{MODERN},48.5"],
    "un_contraceptive_use_2018.xlsx": ["BD2011DHS,,cpr_percent,61.2", "BGD1993,,method_use_percent_pill,17.5", "KE2014DHS,,cpr_percent,58", "KEN2014PMA_2,,cpr_percent,58.2"],
    "un_wpp2019_asfr.csv": ["BGD2015-20EST,,asfr_per_1000_15_19,83", "KEN1990-95EST,,asfr_per_1000_20_24,268.9"],
    "worldbank_wdi_tfr.csv": ["BGD2014EST,,tfr,2.152", "COD1990EST,,tfr,6.746"],
    "worldbank_databank_years.xlsx": ["KEN2022EST,,cpr_percent,62.5", f"BGD2022EST,,{MODERN},54.7"],
    "worldbank_databank_series.csv": ["BGD2022EST,,tfr,2.179", "YEM2011EST,,tfr,4.63"],
    "owid_fertility_contraception.csv": ["BGD2014EST,,cpr_percent,62.4", "NPL2011EST,,tfr,2.439"],
    "who_abortion_rate.csv": ["BGD2015-19EST,,abortion_rate_per_1000,35.33", "KEN2015-19EST,,abortion_rate_per_1000,42.73"],
    "who_abortion_rate_damaged.csv": ["BGD2015-19EST,,abortion_rate_per_1000,35", "NGA2015-19EST,,abortion_rate_per_1000,33"],
    "own_tfr_imr_literacy.csv": ["BD2014DHS,,tfr,2.3", "COD2013,,tfr,6.6"],
    "own_spacing_limiting.csv": ["BD2022DHS,,insusceptibility_median_months,4.4", "KE2022DHS,,cpr_percent,62.5"],
    "own_india_states.csv": ["IA2020DHS,Bihar,tfr,3", "IA2015DHS,,cpr_percent,53.5", "IA2020DHS,Urban,tfr,1.6"],
}  # fmt: skip


def assert_cells(batch, name):
    found = observed(batch)
    for cell in CELLS[name]:
        survey, subgroup, header, value = cell.split(",")
        assert found[survey, subgroup or "Total", header] == approx(float(value), abs=5e-4), cell


@pytest.mark.parametrize("name", CELLS)
def test_a_file_gives_its_cells(name):
    assert_cells(read(shared(f"real_files/{name}"), **OPTIONS.get(name, {})), name)


@pytest.mark.parametrize(
    ("name", "separator", "encoding", "case"),
    [
        ("who_abortion_rate.csv", ";", "utf-16", str.upper),
        ("worldbank_wdi_tfr.csv", "\t", "cp1252", str.lower),
        ("worldbank_databank_series.csv", ";", "utf-8-sig", str.upper),
        ("owid_fertility_contraception.csv", "\t", "utf-16", str.upper),
        ("un_wpp2019_asfr.csv", ";", "utf-8", str.lower),
    ],
)
def test_a_file_saved_another_way_gives_the_same(name, separator, encoding, case):
    text, file = shared(f"real_files/{name}").read_text("utf-8-sig", "replace"), io.StringIO()
    csv.writer(file, delimiter=separator).writerows(csv.reader(io.StringIO(case(text))))
    assert_cells(read(file.getvalue().encode(encoding, "replace")), name)


@pytest.mark.parametrize(
    ("name", "label"),
    [
        ("statcompiler_regions_education.csv", "Women with no education"),
        ("statcompiler_database_nutrition.xlsx", "Children stunted"),
    ],
)
def test_a_layout_with_none_of_our_indicators_says_what_it_has(name, label):
    message = problems(shared(f"real_files/{name}"))
    assert "no observation to load" in message and label in message


def test_the_layout_by_region_reads_an_indicator_of_ours():
    text = shared("real_files/statcompiler_regions_education.csv").read_text("utf-8")
    batch = read(text.replace("Women with no education,W", "Unmet need for family planning,W"))
    assert observed(batch)["MWI2015", "Chitipa", "unmet_need_percent"] == 6.7
    assert {p.parent for p in batch.populations if p.survey_id == "MWI2015"} == {None}


def test_the_mapping_that_an_error_suggests_works(tmp_path):
    path, db = shared("real_files/own_india_states.csv"), tmp_path / "none.duckdb"
    output = run(*advised(refusal("load", path, "--dry-run", db=db))).stdout
    assert "IA2020DHS" in output and "Nothing was stored" in output
    assert list(tmp_path.iterdir()) == []
