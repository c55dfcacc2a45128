"""Tables that people keep. Expected cells were read off the files themselves."""
# ruff: noqa: E501  (one case to a line)

import csv
import io

import pytest
from pytest import approx

from tests.commands import advised, query, refusal, run
from tests.inputs import FAULTS, observed, problems, read, shared

INDIA, ETHIOPIA = (
    {"country": "India", "survey": "2015-16"},
    ["--country", "Ethiopia", "--survey", "2016"],
)
MODERN, TEENS = "method_use_percent_any_modern", "asfr_per_1000_15_19"
# The options, and then survey, subgroup, header and value. A small input has no other figure.
SMALL = {
    "aggregate_blank_code": ({}, ["NPL2011,,tfr,2.6", "NP2016DHS,,tfr,2.3"]),
    "age_lower_bounds": ({}, [f"KEN2014,,asfr_per_1000_{age}_{age + 4},{rate}" for age, rate in zip(range(15, 50, 5), (96, 206, 183, 148, 100, 38, 9), strict=True)]),
    "coded_ages": ({}, [f"NP2016DHS,,{TEENS},88", "NP2016DHS,,asfr_per_1000_20_24,172"]),
    "databank_year_labels": ({"measure": "tfr"}, ["NPL2018,,tfr,2.1", "NPL2019,,tfr,2.08", "KEN2018,,tfr,3.5", "KEN2019,,tfr,3.4"]),
    "one_place_blocks": ({"mapping": {"EU": "skip"}}, ["FRA2015,,tfr,1.9", "MEX2015,,tfr,2.2"]),
    "known_country_skipped": ({}, ["MKD2011,,tfr,1.5", "HKG2016,,tfr,1.2", "NP2016DHS,,tfr,2.3"]),
    "two_letter_code_beside_name": ({}, ["KEN2014,,tfr,3.9", "NP2016DHS,,tfr,2.3"]),
    "union_in_header": (INDIA, [f"IA2015DHS,{cell}" for cell in (",cpr_percent,53.5", "Kerala,cpr_percent,53.1", "Goa,cpr_percent,26.3", f",{MODERN},47.8", f"Kerala,{MODERN},50.3", f"Goa,{MODERN},24.8")]),
    "start_end_year": ({}, ["NP2016DHS,,cpr_percent,52.6", "KE2008DHS,,cpr_percent,45.5"]),
    "survey_name_over_year": ({}, ["NPL1991,,cpr_percent,24.1", "KEN1984,,cpr_percent,17"]),
    "float_noise_conflict": ({}, ["MLI2018,,asfr_per_1000_20_24,206.273"]),
    "owid_married_share": ({}, [f"NPL{year}EST,,married_percent_20_24,{share}" for year, share in ((2015, 72.1), (2016, 71.3), (2017, 70.6))]),
    "measure_in_sheet_or_row": ({"country": "Fiji"}, ["FJI2020,,tfr,2.1", "FJI2019,,tfr,2.2", f"FJI2020,,{TEENS},60.1", f"FJI2019,,{TEENS},62", "FJI2020,,asfr_per_1000_20_24,140.2", "FJI2019,,asfr_per_1000_20_24,143.5"]),
    "fpet_first_row_other": ({}, [f"NPL1991OTHER,,{MODERN},22", "NPL1991OTHER,,method_use_percent_any_traditional,1", "NPL1991OTHER,,cpr_percent,23", f"NPL2016,,{MODERN},43", "NPL2016,,method_use_percent_any_traditional,10", "NPL2016,,cpr_percent,53", "NPL2016,,unmet_need_percent,24"]),
}  # fmt: skip
REAL = {
    "un_fertility_data_2012.xlsx": ({}, [f"BD2011DHS,,{TEENS},118", "BD2011DHS,,tfr,2.32", "AFG1979EST,,tfr,7.11"]),
    "un_contraceptive_use_2024.xlsx": ({}, ["BD2022DHS,,cpr_percent,64", "BD2022DHS,,method_use_percent_implant,1.7"]),
    "un_sdg_adolescent_births.csv": ({}, [f"BGD2001EST,,{TEENS},146"]),
    "track20_database.csv": ({}, [f"BD2014DHS,,{MODERN},54.055"]),
    "un_fpem_surveys.csv": ({}, [f"BD2014DHS,,{MODERN},54.055"]),
    "oecd_fertility.csv": ({"measure": "tfr"}, ["FRA1970EST,,tfr,2.48"]),
    "singapore_fertility.csv": ({"country": "Singapore"}, ["SGP2024EST,,tfr,0.97", f"SGP2024EST,,{TEENS},2.3"]),
    "us_census_south_america.csv": ({}, ["SUR1990EST,,tfr,2.8589", f"SUR1990EST,,{TEENS},78.5"]),
    "india_states_by_residence.csv": (INDIA, ["IA2015DHS,,cpr_percent,53.5", "IA2015DHS,Rural,cpr_percent,51.7", "IA2015DHS,Bihar,cpr_percent,24.1"]),
}  # fmt: skip


def expected(cells):
    parts = (cell.split(",") for cell in cells)
    return {(survey, group or "Total", header): float(v) for survey, group, header, v in parts}


def saved_again(path, separator, case, title, line_end):
    text = path.read_text("utf-8-sig", "replace")
    rows = csv.reader(io.StringIO(case(text)), delimiter="\t" if "\t" in text[:200] else ",")
    csv.writer(file := io.StringIO(), delimiter=separator, lineterminator=line_end).writerows(
        [*title, *rows]
    )
    return file.getvalue()


SAVINGS = [
    (",", str, [], "\n"),
    (";", str.upper, [["Survey results, for the report"], []], "\r\n"),
    ("\t", str.lower, [["Table 3"]], "\r"),
]


@pytest.mark.parametrize("name", SMALL)
def test_a_small_input_gives_exactly_its_figures_however_it_is_saved(name):
    options, cells = SMALL[name]
    for saving in SAVINGS:
        found = observed(read(saved_again(FAULTS / f"{name}.csv", *saving), **options))
        titled = {
            (survey, group.title(), header): v for (survey, group, header), v in found.items()
        }
        assert titled == approx(expected(cells), abs=1e-3), saving


@pytest.mark.parametrize("name", REAL)
def test_a_real_table_gives_its_cells_however_it_is_saved(name):
    (options, cells), path = REAL[name], shared(f"tables/{name}")
    found = observed(read(path, **options))
    assert {key: found.get(key) for key in expected(cells)} == approx(expected(cells), abs=1e-3)
    if path.suffix == ".csv":
        again = observed(read(saved_again(path, *SAVINGS[1]), **options))
        assert list(again.values()) == list(found.values())


def test_rows_of_other_women_are_left_out_of_world_contraceptive_use():
    batch = read(shared("tables/un_contraceptive_use_2024.xlsx"))
    assert batch.skipped["rows that are not of married women"] > 150
    assert not [survey for survey in batch.surveys if survey.survey_id.startswith("AFG1972")]


@pytest.mark.parametrize(
    ("name", "options", "subgroup", "measure", "value"),
    [
        ("fertility_rate_header.csv", [], "Total", "tfr", 3.9),
        ("first_row_as_header.csv", ETHIOPIA, "Tigray", "method_use_percent", 10.7),
        ("regions_across.csv", ETHIOPIA, "Amhara", "tfr", 3.6),
        ("tables/oecd_fertility.csv", [], "Total", "tfr", 2.48),
    ],
)
def test_the_printed_command_ends_in_a_right_load(
    tmp_path, name, options, subgroup, measure, value
):
    path, db = shared(name) if "/" in name else FAULTS / name, tmp_path / "new.duckdb"
    message = refusal("load", path, *options, "--no-build", db=db)
    assert len(message.splitlines()) <= 24
    run(*advised(message))
    stored = "from store.observations where subgroup = ? and measure = ? and value = ?"
    assert query(db, stored, subgroup, measure, value)


def test_shares_of_the_tfr_are_never_stored_as_rates():
    assert "warehouse load" not in problems(FAULTS / "pasfr_advice.csv")
    assert "add up to 100" in problems(
        FAULTS / "pasfr_advice.csv", mapping={"pasfr": "asfr_per_1000"}
    )


def test_a_refusal_names_each_cause_once_and_a_dry_run_shows_the_same_table(tmp_path):
    sheet, db = tmp_path / "sheet.csv", tmp_path / "new.duckdb"
    sheet.write_text(
        "Country,Year,TFR\n" + "".join(f"Fiji,{1900 + 2 * n},{20 + n}\n" for n in range(50))
    )
    message = refusal("load", sheet, db=db)
    assert message.count("outside the range") == 1
    line = "  Country                Fiji                 country (by its header)"
    sheet.write_text("Country,Year,TFR\nFiji,2000,3\n")
    assert line in message and line in run("load", sheet, "--dry-run", db=db).stdout


def test_a_key_must_match_in_one_file_of_a_load(tmp_path):
    files = FAULTS / "one_place_blocks.csv", FAULTS / "coded_ages.csv"
    load = "load", *files, "--no-build", "--map", "EU=skip"
    assert "'Mars', which --map names" in refusal(
        *load, "--map", "Mars=skip", db=tmp_path / "new.duckdb"
    )
    assert "Observations: 2 added" in run(*load, db=tmp_path / "new.duckdb").stdout


def test_a_subgroups_column_is_read_however_its_cells_are_written():
    sheet = (
        "country,survey,measure,Urban,Rural\nFiji,2014,tfr,{},4.5\nFiji,2014,cpr_percent,{},55.5\n"
    )
    found = observed(read(sheet.format("3.1E+00", "6.18E+01")))
    assert [found["FJI2014", "Urban", name] for name in ("tfr", "cpr_percent")] == [3.1, 61.8]
    for bad in ("about 3.1", "#DIV/0!"):
        assert f"row 2, column Urban: '{bad}' is not a number" in problems(sheet.format(bad, 61.8))


def test_figures_under_the_header_region_are_not_taken_for_names():
    sheet = "country,survey,measure,Region,25-29\nTonga,2012,cpr_percent,88.1,91.9\n"
    assert "holds 88.1, which are no regions" in problems(sheet)
    stored = observed(read(sheet, mapping={"Region": "20-24"}))
    assert stored["TON2012", "Total", "cpr_percent_20_24"] == 88.1
