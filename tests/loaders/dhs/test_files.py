"""The DHS Program's published formats, and the panel."""

import csv
import io
import json

import pytest
import xlsxwriter
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

import warehouse
from loaders.dhs.indicators import INDICATORS
from loaders.errors import BadFile
from tests.commands import column, one, pick, query, rows
from tests.dhs_server import api_row
from tests.inputs import FAULTS, observed, problems, read, shared

TFR = "FE_FRTR_W_TFR"
ROWS = [
    api_row("NI2012DHS", TFR, 7.6, CILow=7.4, CIHigh=7.8),
    api_row("NI2012DHS", "FP_CUSM_W_ANY", 13.9, "Total 15-49", "Total 15-49"),
    api_row("NI2012DHS", "FP_CUSA_W_ANY", 12.5),
    api_row("NI2012DHS", "FE_PPID_W_MDI", ""),
    api_row("NI2012DHS", "MA_MSTA_W_UNI", 61, "Age (5-year groups)", "15-19"),
]
EXPECTED = {
    ("NI2012DHS", "Total", "tfr"): 7.6,
    ("NI2012DHS", "Total", "cpr_percent"): 13.9,
    ("NI2012DHS", "Total", "married_percent_15_19"): 61,
}


def as_csv(records):
    file = io.StringIO()
    writer = csv.DictWriter(file, records[0])
    writer.writeheader()
    writer.writerows(records)
    return file.getvalue()


def region(survey, label, order, code=None):
    ids = {"CharacteristicOrder": order, "CharacteristicId": code or order}
    return api_row(survey, TFR, 4, "Region", label, **ids)


FORMATS = {
    "reply": json.dumps({"TotalPages": 1, "RecordCount": 5, "Page": "1", "Data": ROWS}),
    "list": json.dumps(ROWS),
    "csv": as_csv(ROWS * 2),
    "respelled": as_csv(ROWS).replace("Id,", "_id,"),
    "hdx": as_csv([dict.fromkeys(ROWS[0], "#meta+tag"), *ROWS]),
}


@pytest.mark.parametrize("content", FORMATS.values(), ids=FORMATS)
def test_each_format_is_known_by_its_content(content):
    batch = read(content, "download")
    assert observed(batch) == EXPECTED
    assert (batch.origin.default_source, batch.surveys[0].country_iso3) == ("dhs", "NER")
    assert batch.skipped["rows of 1 indicators that no index uses (FP_CUSA_W_ANY)"]
    assert observed(batch, "standard_error")["NI2012DHS", "Total", "tfr"] == approx(0.1)


def test_statcompiler_names_indicators_by_label():
    file = io.BytesIO()
    with xlsxwriter.Workbook(file, {"in_memory": True}) as book:
        sheet = book.add_worksheet()
        sheet.write_row(1, 2, ["Total fertility rate 15-49", "Women who are literate"])
        sheet.write_row(2, 0, ["Country", "Survey", "Total", "Total"])
        sheet.write_row(3, 0, ["Bangladesh", "1993-94 DHS", 3.4, 40])
        sheet.write_row(5, 0, ["Total fertility rate 15-49", "A definition"])
    assert observed(read(file.getvalue())) == {("BD1994DHS", "Total", "tfr"): 3.4}


def test_the_preferred_variant_wins_and_a_tie_is_not_guessed():
    variants = [api_row("NP2016DHS", TFR, value, IsPreferred=0) for value in (2.5, 2.6)]
    batch = read(json.dumps([*variants, api_row("NP2016DHS", TFR, 2.3)]))
    assert list(observed(batch).values()) == [2.3]
    assert "none is marked as preferred" in problems(json.dumps(variants))


def test_dots_are_levels_of_nesting():
    labels = ["North", "..Upper", "....East", "....West", "..Lower", "South"]
    batch = read(json.dumps([region("GH2014DHS", text, n) for n, text in enumerate(labels, 1)]))
    assert {p.subgroup: (p.parent, p.level) for p in batch.populations} == {
        "North": (None, 1),
        "Upper": ("North", 2),
        "East": ("Upper", 3),
        "West": ("Upper", 3),
        "Lower": ("North", 2),
        "South": (None, 1),
    }


def test_a_renamed_region_stays_one_series(tmp_path):
    both = [region("ZM2007DHS", "Old name", 1, 77), region("ZM2018DHS", "New name", 1, 77)]
    for number, row in enumerate(both):
        (tmp_path / f"{number}.json").write_text(json.dumps([row]))
        warehouse.load(tmp_path / f"{number}.json", build=False, db=tmp_path / "db")
    assert column(tmp_path / "db", "select subgroup from store.observations") == ["New name"] * 2


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (FORMATS["reply"][:-30], "damaged or cut short"),
        (json.dumps({"RecordCount": 9, "Data": ROWS}), "promises 9 rows, and has 5"),
        (json.dumps({"RecordCount": 0, "Data": []}), "no observation"),
        (json.dumps({"error": "busy"}), "no list 'Data'"),
        (FORMATS["csv"][:-12], "row 11: it has 5 cells"),
        ("[" * 100_000, "not a reply"),
    ],
    ids=range(6),
)
def test_a_broken_download_is_refused(content, cause):
    assert cause in problems(content)


anything = st.none() | st.booleans() | st.floats() | st.integers() | st.text() | st.just([{}])


@settings(max_examples=200)
@given(st.sampled_from([*ROWS[0], "CharacteristicOrder", "SurveyYearLabel"]), anything)
def test_any_field_may_be_damaged(field, value):
    try:
        batch = read(json.dumps([ROWS[1], region("NI2012DHS", "Niamey", 1) | {field: value}]))
    except BadFile as error:
        assert "row 2" in str(error)
    else:
        assert observed(batch)["NI2012DHS", "Total", "cpr_percent"] == 13.9


def test_indicator_ids_are_in_the_catalogue():
    catalogue = shared("dhs_published/indicator_ids.csv").read_text("utf-8")
    assert [name for name in INDICATORS if name not in catalogue] == ["FP_NADM_W_UNT"]
    assert "FP_NADM_W_UNT" in shared("real_files/hdx_quickstats_subnational_bgd.csv").read_text(
        "utf-8"
    )


def test_every_published_file_loads(real):
    loaded = set(column(real, "select distinct origin from measures where source = 'dhs'"))
    files = {path.name for path in shared("dhs_published").iterdir()}
    assert loaded == files - {"README.md", "indicator_ids.csv"}


def test_bangladesh_2011(real):
    survey = {"source": "dhs", "survey_id": "BD2011DHS"}
    nation = {row["method"]: row for row in rows(real, "indices", **survey, dimension="total")}
    assert pick(nation["classic"], "cm", "cc") == [None, approx(0.423, abs=5e-4)]
    ci = [nation[method]["ci"] for method in ("classic", "classic_median", "breastfeeding")]
    assert ci == approx([0.741, 0.847, 0.492], abs=5e-4)
    where = {"dimension": "region", "method": "classic_median", "is_parent": False}
    divisions = rows(real, "indices", **survey, **where)
    assert len(divisions) == 7 and all(row["cc"] and row["ci"] for row in divisions)


def test_nairobi_at_two_levels_is_one_region(real):
    where = {"survey_id": "KE2014DHS", "subgroup": "Nairobi", "measure": "tfr"}
    assert one(real, "measures", source="dhs", **where)


def test_the_panel(real):
    found = query(real, "from indices where source = 'dhs_countries' and method = 'classic_median'")
    assert len(found) == 62 and all(row["cm"] and row["cc"] and row["ci"] for row in found)
    countries = {row["survey_id"][:2]: row["country_iso3"] for row in found}
    assert len(set(countries.values())) == 61
    assert pick(countries, "NI", "NM", "MB", "CG", "CD") == ["NER", "NAM", "MDA", "COG", "COD"]
    assert column(real, "select country from countries where world_region is null") == [
        "DHS model country"
    ]
    compared = warehouse.compare("Bangladesh", source="dhs_countries", db=real)
    assert len(compared) == 61 and "median of the other 60" in compared.attrs["findings"][0]


def parents(content):
    return {population.subgroup: population.parent for population in read(content).populations}


def test_a_parent_needs_more_evidence_than_the_order_of_rows():
    assert set(parents(FAULTS / "statcompiler_regions.csv").values()) == {None}
    labels = ["North", "South", "..Chitipa", "..Blantyre"]
    listed = [region("MW2015DHS", text, n) for n, text in enumerate(labels, 1)]
    assert set(parents(json.dumps(listed)).values()) == {None}
    nested = "Country,Survey,Characteristic,Total fertility rate 15-49\n" + "".join(
        f"Kenya,2014 DHS,Region : {cells}\n"
        for cells in ("Coast,4", "..A,3", "..B,5", "East,3", "..C,2", "..D,3.5")
    )
    assert pick(parents(nested), "A", "D") == ["Coast", "East"]
    assert set(parents(nested.replace("East,3", "East,6")).values()) == {None}


def test_a_total_of_contraceptives_is_not_added_to_its_parts(copy):
    use = {"ANY": 30, "PIL": 10, "DFJ": 20, "DIA": 12, "FOM": 8, "MPL": 0, "OMD": 0, "BRF": 0}
    records = [api_row("NP2016DHS", f"FP_CUSM_W_{name}", value) for name, value in use.items()]
    records.append(api_row("NP2016DHS", "FP_NADM_W_UNT", 23.7))
    copy.with_name("use.json").write_text(json.dumps(records))
    assert warehouse.load(copy.with_name("use.json"), db=copy)["added"][0] == 9
    row = one(copy, "indices", source="dhs")
    assert row["effectiveness"] == approx((10 * 0.9 + 20 * 0.7) / 30)
    assert "add up to more" not in row["warning"]
