"""People's own spreadsheets give the clean file's observations, or a message with the cause."""

import csv
import datetime
import gzip
import io
import os
import re
import sys
import zipfile

import pytest
import xlsxwriter
import xlwt
from hypothesis import given, settings
from hypothesis import strategies as st

import warehouse
from loaders.cells import limits
from loaders.errors import BadFile
from loaders.observations.vocabulary import AGE_GROUPS
from tests.commands import posix_only, run_apart
from tests.inputs import observed, problems, read

CLEAN = """country,survey,tfr,cpr_percent
Bangladesh,1993-94,3.44,44.6
Bangladesh,2014,2.3,62.4
Côte d'Ivoire,2012,5,18.2
"""
CELLS = [
    ["Country", "Year", "TFR", "CPR (%)"],
    ["Bangladesh", "1993–94", 3.44, 44.6],
    ["Bangladesh", 2014, 2.3, 62.4],
    ["Côte d'Ivoire", 2012, 5, 18.2],
]
EXPECTED = {
    (survey, "Total", measure): value
    for survey, values in (
        ("BD1994DHS", (3.44, 44.6)),
        ("BD2014DHS", (2.3, 62.4)),
        ("CIV2012", (5, 18.2)),
    )
    for measure, value in zip(("tfr", "cpr_percent"), values, strict=True)
}
EUROPEAN = CLEAN.replace(",", ";").replace(".", ",")
SAVED = {
    "clean": CLEAN,
    **{name: CLEAN.encode(name) for name in ("utf-8-sig", "utf-16", "utf-16-le", "utf-32")},
    **{name: CLEAN.encode(name) for name in ("cp1252", "mac_roman", "cp850")},
    "windows lines": CLEAN.replace("\n", "\r\n"),
    "old mac lines": CLEAN.replace("\n", "\r"),
    "tabs": CLEAN.replace(",", "\t"),
    "semicolons and decimal commas": EUROPEAN,
    "separator line": "sep=;\n" + EUROPEAN,
    "quoted decimal commas": CLEAN.replace("3.44", '"3,44"').replace("44.6", '"44,6"'),
    "title, blank rows and footnotes": "Table 1. Fertility, by survey\n\n"
    + CLEAN.replace("44.6\n", "44.6\n,,,\n")
    + "\nSource: DHS reports, 1994\n* Provisional\n",
    "upper case": CLEAN.upper(),
    "everyday headers": CLEAN.replace("survey,tfr,cpr_percent", "Year,TFR,CPR (%)"),
    "percent signs": CLEAN.replace("_percent", "").replace(".6", ".6%").replace("62.4", "62.4 %"),
    "brackets and marks": CLEAN.replace("44.6", "(44.6)").replace("2.3", "2.3*"),
    "en dash": CLEAN.replace("-", "–"),
    "dhs ids": CLEAN.replace("1993-94", "BD1994DHS"),
    "as above": CLEAN.replace("Bangladesh,2014", ",2014"),
    "spaces": CLEAN.replace(",", " ,\xa0"),
    "repeated row": CLEAN + CLEAN.splitlines()[1],
    "missing marks": CLEAN + "Nepal,2016,NA,-\nNepal,2022,*,\n",
    "proportions": "country,survey,tfr,cpr_proportion\n"
    "BGD,1994,3.44,0.446\nBGD,2014,2.3,.624\nIvory Coast,2012,5,0.182\n",
}


def workbook(fill, cells=CELLS):
    with io.BytesIO() as file:
        with xlsxwriter.Workbook(file, {"in_memory": True}) as book:
            sheet = book.add_worksheet()
            for number, row in enumerate(cells):
                sheet.write_row(number, 0, row)
            fill(book, sheet)
        return file.getvalue()


def percent_cell(book, sheet):
    sheet.write(2, 3, 0.624, book.add_format({"num_format": "0.0%"}))


def merged_country(book, sheet):
    sheet.merge_range(1, 0, 2, 0, "Bangladesh")


def stray_space(book, sheet):
    sheet.write(1_048_575, 900, " ")


def sheet_of_notes(book, sheet):
    book.add_worksheet("Notes").write(0, 0, "Typed from the reports")


@pytest.mark.parametrize("content", SAVED.values(), ids=SAVED)
def test_text_as_people_save_it(content):
    assert observed(read(content)) == EXPECTED


@pytest.mark.parametrize("fill", [percent_cell, merged_country, sheet_of_notes, stray_space])
def test_xlsx_as_people_save_it(fill):
    assert observed(read(workbook(fill), "misnamed.csv")) == EXPECTED


def test_xls_with_a_percent_cell():
    book, file = xlwt.Workbook(), io.BytesIO()
    sheet = book.add_sheet("figures", cell_overwrite_ok=True)
    for number, row in enumerate(CELLS):
        for place, cell in enumerate(row):
            sheet.write(number, place, cell)
    sheet.write(2, 3, 0.624, xlwt.easyxf(num_format_str="0.0%"))
    book.save(file)
    assert observed(read(file.getvalue(), "old.xls")) == EXPECTED


def test_a_label_that_became_a_date_is_refused():
    def fill(book, sheet):
        style = book.add_format({"num_format": "mmm-yy"})
        sheet.write_datetime(2, 1, datetime.date(2011, 12, 1), style)

    assert "row 3, column Year: '2011-12-01' is a date" in problems(workbook(fill))


def test_a_failed_formula_is_not_a_missing_value():
    content = workbook(lambda book, sheet: sheet.write_formula(2, 2, "=1/0", None, "#DIV/0!"))
    assert "cell C3: its formula has an error" in problems(content)


def test_a_bracketed_value_is_marked_as_a_small_sample():
    marks = observed(read(SAVED["brackets and marks"]), "is_small_sample")
    assert [key for key, is_small in marks.items() if is_small] == [
        ("BD1994DHS", "Total", "cpr_percent")
    ]


def test_standard_errors_are_converted_with_their_values():
    batch = read("country,survey,measure,age,value,se\nNepal,2016,asfr_per_woman,15–19,0.088,0.004")
    key = "NP2016DHS", "Total", "asfr_per_1000_15_19"
    assert (observed(batch), observed(batch, "standard_error")) == ({key: 88}, {key: 4})


def test_several_columns_of_notes_are_joined():
    batch = read("country,survey,tfr,Source,Remarks\nNepal,2016,2.3,Table 5,final\nNepal,2022,2.1")
    assert [batch.texts[i] for i in batch.observations["note"]] == ["Table 5; final", ""]


def test_subgroups_get_their_standard_spelling():
    batch = read(
        "country,survey,dimension,subgroup,tfr\n"
        "BGD,2014,Division,CHITTAGONG,2.5\nBGD,2014,wealth,poorest,2.8\nBGD,2014,,urban,2\n"
    )
    assert [population[1:3] for population in batch.populations] == [
        ("region", "Chattogram"),
        ("wealth", "Lowest"),
        ("residence", "Urban"),
    ]


def test_an_encoding_that_cannot_be_told_must_be_stated():
    content = "country,survey,dimension,subgroup,tfr\nUkraine,2007,region,Київ,1\n".encode("cp1251")
    assert "--encoding" in problems(content)
    assert list(observed(read(content, encoding="cp1251"))) == [("UKR2007", "Київ", "tfr")]


def test_all_problems_are_named_at_once_with_their_places():
    found = problems(
        "country,survey,measure,value\n"
        "Bangladsh,2014,tfr,2.3\n"
        "Nepal,last year,tfr,2.3\n"
        "Nepal,2016,tfrr,2.3\n"
        "Nepal,2016,cpr_percent,120\n"
        "Nepal,2016,tmfr,four\n"
        "Nepal,2022,tfr,2.1\n"
        "Nepal,2022,tfr,2.2\n"
    ).splitlines()
    expected = [
        ("row 2, column country", "Did you mean Bangladesh?"),
        ("row 3, column survey", "is not a survey"),
        ("row 4, column measure", "Did you mean tfr"),
        ("row 5, column value", "0 to 100"),
        ("row 6, column value", "'four' is not a number"),
        ("row 8, column value", "in conflict with 2.1 for the same population in row 7"),
    ]
    for line, (place, cause) in zip(found[:6], expected, strict=True):
        assert line.startswith(f"figures.csv, {place}: ") and cause in line


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("", "it is empty"),
        ("country,survey,tfr\n", "no observation"),
        ("cuntry,survey,tfr\nNepal,2016,2\n", "--map cuntry=country"),
        ("country,survey,cpr\nNepal,2016,0.526\n", "cpr_percent or cpr_proportion"),
        ("country,survey,tfr\nNepal,2016,2,3\n", "4 cells, and the header has 3"),
        ("country,survey,tfr,tmfr\nNepal,2016,2\n", "3 cells, and the header has 4"),
        ("country,survey,tfr\nNepal,2016,2.3%\n", "cannot be a percentage"),
        ("country,survey,tfr\nNepal,2016,-1\n", "outside the range"),
        ("country,survey,tfr\nNepal,2016,inf\n", "not a number"),
        ("country,survey,tfr,TFR\nNepal,2016,2,3\n", "in conflict"),
        ('country,survey,tfr\nNepal,2016,"2\n', "quotation mark"),
        ("country,survey,tfr\nNiger,NG2018DHS,5\n", "a survey of Nigeria"),
        ("country,survey,tfr\n,2013,3.6\n", "The country is missing"),
        ("country,survey,tfr\nNA,2013,3.6\n", "DHS code or an ISO code"),
        ("country,survey,asfr_per_1000\nNepal,2016,88\n", "needs its age"),
        ("country,survey,insusceptibility\nNepal,2016,8\n", "not a known measure"),
        ("country,survey,subgroup,tfr\nNepal,2016,Terai,2\n", "needs a dimension"),
        ("country;survey;tfr;tmfr\nNepal;2016;2.3;4,110\n", "both decimal marks"),
        ("<!DOCTYPE html><p>Sign in", "web page"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR" + bytes(range(1, 200)), "not a text file"),
        (b"PK\x03\x04 cut short", "truncated or damaged"),
    ],
)
def test_what_could_be_misread_is_refused(content, cause):
    assert cause in problems(content)


@pytest.mark.parametrize("suffix", ["csv", "tsv", "xlsx"])
def test_the_template_loads(tmp_path, suffix):
    path = tmp_path / f"sheet.{suffix}"
    warehouse.template(path)
    assert observed(read(path))["BD2014DHS", "Total", "tfr"] == 2.3
    with pytest.raises(warehouse.WarehouseError, match="exists"):
        warehouse.template(path)


@posix_only
def test_limits_refuse_under_a_cap_on_memory_and_processor_time(tmp_path):
    import resource

    contents = {
        "rows": b"a\n" * (limits.ROWS + 1),
        "columns": b"a," * (limits.COLUMNS + 1),
        "cells": (b"," * 900 + b"\n") * (limits.CELLS // 899),
        "line": b"a" * 3 * limits.MB,
        "workbook": workbook(lambda book, sheet: sheet.write(1_000_000, 900, 1)),
        "zipped": gzip.compress(b"a,b\n" * 3 * limits.ROWS, 1),
        "objects": b"[" + b"{}," * 50 * limits.MB + b"{}]",
        "bytes": b"",
    }
    for name, content in contents.items():
        (tmp_path / name).write_bytes(content)
    os.truncate(tmp_path / "bytes", limits.TEXT_BYTES + 1)

    def cap():
        if sys.platform == "linux":  # macOS rejects this limit.
            resource.setrlimit(resource.RLIMIT_DATA, (1_500 * limits.MB,) * 2)
        resource.setrlimit(resource.RLIMIT_CPU, (60, 60))

    # Each thread of a library reserves memory, and their number varies with the machine.
    options = {"env": os.environ | {"OPENBLAS_NUM_THREADS": "1"}, "preexec_fn": cap}
    load = "load", *contents, "--no-build"
    message = run_apart(*load, db="new.duckdb", status=1, cwd=tmp_path, **options).stderr
    for name in contents:
        assert re.search(f"{name}: .* is past the limit", message)
        (tmp_path / name).unlink()


def test_a_workbook_is_measured_unzipped(monkeypatch):
    file = io.BytesIO(workbook(merged_country))
    with zipfile.ZipFile(file, "a", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/sharedStrings2.xml", bytes(limits.MB))
    monkeypatch.setattr(limits, "WORKBOOK_BYTES", limits.MB)
    assert "unzipped bytes is past the limit" in problems(file.getvalue())


SURVEYS = {
    ("Nepal", "2016"): "NP2016DHS",
    ("BGD", "1993-94"): "BD1994DHS",
    ("Fiji", "2001"): "FJI2001",
}
GROUPS = [("total", "Total"), ("residence", "Urban"), ("region", 'Ñ, "x"; y'), ("club", "=1+1")]
QUANTITIES = [
    ("tfr", "", ""),
    ("breastfeeding_median_months", "", ""),
    *(("married_percent", age, "") for age in AGE_GROUPS[:2]),
    *(("method_use_percent", "", name) for name in ("pill", "male_sterilization")),
]
tables = st.dictionaries(
    st.tuples(*map(st.sampled_from, (list(SURVEYS), GROUPS, QUANTITIES))),
    st.integers(0, 15_000).map(lambda thousandths: thousandths / 1000),
    min_size=1,
)


def header(quantity):
    return "_".join(filter(None, quantity)).replace("-", "_")


def as_text(lines, separator):
    file = io.StringIO()
    csv.writer(file, delimiter=separator).writerows(lines)
    return file.getvalue()


@given(tables, st.randoms(), st.sampled_from(",;\t"))
def test_a_table_is_the_same_long_or_wide_in_any_order(table, random, separator):
    keys = ["country", "survey", "dimension", "subgroup"]
    long = [[*survey, *group, *quantity, v] for (survey, group, quantity), v in table.items()]
    quantities = random.sample(QUANTITIES, len(QUANTITIES))
    wide = [
        [*survey, *group, *(table.get((survey, group, quantity), "") for quantity in quantities)]
        for survey, group in dict.fromkeys(key[:2] for key in table)
    ]
    expected = {(SURVEYS[s], g[1], header(q)): value for (s, g, q), value in table.items()}
    for names, lines in (
        ([*keys, "measure", "age", "contraceptive", "value"], long),
        ([*keys, *map(header, quantities)], wide),
    ):
        random.shuffle(lines)
        assert observed(read(as_text([names, *lines], separator))) == expected


SOUND = [CLEAN.encode(), EUROPEAN.encode("utf-16"), workbook(percent_cell)]
SOUND += [b"country,survey,dimension,subgroup,measure,age,value,se\nNPL,2016,,,cpr,15-19,23,1\n"]


@settings(max_examples=400)
@given(st.sampled_from(SOUND), st.data())
def test_damaged_input_gives_a_clean_error_or_valid_observations(content, data):
    junk = st.binary(max_size=4) | st.text(',;"\n\t-.%(0e', max_size=4).map(str.encode)
    for _ in range(data.draw(st.integers(1, 3))):
        start = data.draw(st.integers(0, len(content)))
        cut = data.draw(st.sampled_from([0, 1, 5, 10**6]))
        content = content[:start] + data.draw(junk) + content[start + cut :]
    try:
        values = observed(read(content)).values()
    except BadFile as error:
        assert str(error).startswith("figures.csv")
    else:
        assert values and all(0 <= value <= 100 for value in values)
