"""`fetch`, over real HTTP, against a server on loopback."""

import csv
import json
import re
import socket
import ssl
import threading
import time

import httpx
import pytest
import trustme
from pytest import approx

import warehouse
from loaders.cells import web
from tests.commands import (
    STOPS,
    column,
    fingerprint,
    interrupt,
    one,
    pick,
    posix_only,
    reach,
    refusal,
    rows,
    run,
    started,
)
from tests.dhs_server import api_row, panel_rows, serving, survey_rows
from tests.inputs import shared
from warehouse import WarehouseError

SURVEYS = ["NI2012DHS", "NM2013DHS", "NP2016DHS", "NP2022DHS"]
# Read before the tests turn it off.
PACE = web._SECONDS_BETWEEN_REQUESTS
STORED = "select distinct survey_id from store.observations where source = 'dhs' order by 1"


@pytest.fixture
def server(monkeypatch):
    monkeypatch.setattr(web, "_FIRST_WAIT_SECONDS", 0.001)
    monkeypatch.setattr(web, "_OUTAGE_SECONDS", 0)
    with serving([row for survey in SURVEYS for row in 2 * survey_rows(survey)]) as running:
        yield running


def fetch(server, db, *countries, **options):
    return warehouse.fetch(*countries, api_url=server.url, build=False, db=db, **options)


def surveys_asked(server):
    return {asked["surveyIds"] for asked in server.asked if "surveyIds" in asked}


def test_all_countries_arrive_through_paging_and_repeats(server, tmp_path):
    db = tmp_path / "new.duckdb"
    server.bare_surveys = {"KE2020MIS"}
    found = fetch(server, db, all_countries=True)
    assert column(db, STORED) == SURVEYS
    assert list(found["added"]) == [12 + 14] * 4
    named = "select distinct country from store.countries join store.surveys using (country_iso3)"
    assert sorted(column(db, named)) == ["Namibia", "Nepal", "Niger"]
    assert "The DHS Program Indicator Data API" in found.attrs["caveats"][0]
    assert found.attrs["notes"] == ["KE2020MIS has none of the indicators."]
    before = fingerprint(db)
    assert fetch(server, db, "Nepal")["unchanged"].sum() == 52 and fingerprint(db) == before


def test_the_real_rows_give_the_published_values(tmp_path):
    replayed = []
    for level in ("national", "subnational"):
        with shared(f"dhs_published/api_bangladesh_2011_{level}.csv").open() as file:
            replayed += csv.DictReader(file)
    db = tmp_path / "new.duckdb"
    with serving(replayed, page_size=300) as server:
        assert (
            "Accessed" in run("fetch", "BGD", "--api-url", server.url, "--no-build", db=db).stdout
        )
    nation = {"subgroup": "Total", "measure": "cpr_percent"}
    assert one(db, "store.observations", **nation)["value"] == approx(61.2)
    assert pick(one(db, "store.populations", subgroup="Rangpur"), "parent", "level") == [
        "Rajshahi/Rangpur",
        2,
    ]
    unmet = len(rows(db, "store.observations", measure="unmet_need_percent"))
    assert (unmet, len(rows(db, "store.observations")) - unmet) == (1 + 9, 31 + 225 + 10)


def test_it_names_itself_keeps_its_pace_and_cites_as_required(server, tmp_path, monkeypatch):
    monkeypatch.setattr(web, "_SECONDS_BETWEEN_REQUESTS", PACE)
    server.page_size = 100
    found = fetch(server, tmp_path / "new.duckdb", "Nepal")
    assert all(asked["User-Agent"].startswith("fertility-warehouse/") for asked in server.asked)
    times = [asked["time"] for asked in server.asked]
    assert len(times) >= 4 and max(times) - min(times) >= (len(times) - 2) / 4
    assert re.search(
        r"The DHS Program Indicator Data API, The Demographic and Health Surveys \(DHS\) Program. "
        r"ICF. Originally funded by the United States Agency for International Development "
        r"\(USAID\). Available from api.dhsprogram.com. \[Accessed \d\d-\d\d-\d{4}\]",
        found.attrs["caveats"][0],
    )


def test_sets_of_regions_are_kept_apart_by_their_rank(copy):
    sets = {1: ("Mountain", "Hill"), 2: ("Koshi", "Bagmati", "Karnali")}
    published = [
        api_row("NP2016DHS", "FE_FRTR_W_TFR", 2.5, "Region", name, LevelRank=rank)
        for rank, names in sets.items()
        for name in names
    ]
    with serving(published) as server:
        warehouse.fetch("Nepal", api_url=server.url, db=copy)
    shown = "select subgroup from analytics.subgroup_indicators where survey_id = 'NP2016DHS'"
    assert set(column(copy, shown)) in map(set, sets.values())


def test_retry_after_is_honoured(server, tmp_path):
    faults = [(429, "Slow down", {"Retry-After": 1}), (503, '{"error": "busy"}', {})]
    server.fault = lambda asked, reply: faults.pop(0) if faults else None
    fetch(server, tmp_path / "new.duckdb", "Niger")
    first, second = [asked["time"] for asked in server.asked if "surveyIds" in asked][:2]
    assert second - first >= 1 and column(tmp_path / "new.duckdb", STORED) == ["NI2012DHS"]


FAULTS = {
    "500": lambda reply: (500, "Internal error", {}),
    "403": lambda reply: (403, '{"error": "forbidden"}', {}),
    "wait of 3600 seconds": lambda reply: (429, "", {"Retry-After": 3600}),
    "cut short": lambda reply: (200, json.dumps(reply)[:-20], {}),
    "broke off": lambda reply: (200, "{", {"Content-Length": 500}),
    "timed out": lambda reply: time.sleep(0.6),
    "not the API's JSON": lambda reply: (200, "<html>Maintenance</html>", {}),
    "promised": lambda reply: {"RecordCount": reply["RecordCount"] + 1},
    "lacks rows": lambda reply: {"Data": reply["Data"][1:]},
    "another page": lambda reply: {"Page": 1},
    "no rows": lambda reply: {"Data": [], "RecordCount": 0, "RecordsReturned": 0, "TotalPages": 0},
    "pages in a reply is past the limit": lambda reply: {"TotalPages": 10**9},
    "not a number": lambda reply: {"Data": [row | {"Value": "x"} for row in reply["Data"]]},
}


@pytest.mark.parametrize("cause", FAULTS)
def test_a_bad_reply_is_never_success(server, copy, cause, monkeypatch):
    if cause == "timed out":
        monkeypatch.setattr(web, "_TIMEOUT", httpx.Timeout(5, read=0.4))
    server.fault = lambda asked, reply: FAULTS[cause](reply)
    before = fingerprint(copy)
    with pytest.raises(WarehouseError, match=f"(?s)NI2012DHS: .*{cause}.*Nothing was stored"):
        fetch(server, copy, "Niger")
    assert fingerprint(copy) == before and len(server.asked) < 20


def test_a_failed_survey_stores_nothing_unless_it_is_skipped(server, copy):
    server.fault = lambda asked, reply: asked["surveyIds"] == "NP2016DHS" and (502, "", {})
    with pytest.raises(WarehouseError, match="--skip-failed"):
        fetch(server, copy, "Nepal")
    assert column(copy, STORED) == []
    found = fetch(server, copy, "Nepal", skip_failed=True)
    assert column(copy, STORED) == ["NP2022DHS"] and "Skipped NP2016DHS" in found.attrs["notes"][0]


@posix_only
@pytest.mark.parametrize("stop", STOPS)
def test_an_interrupted_fetch_resumes(server, copy, stop):
    release = threading.Event()
    server.fault = lambda asked, reply: asked["surveyIds"] == "NP2022DHS" and not release.wait(100)
    before = fingerprint(copy)
    with started("fetch", "Nepal", "--api-url", server.url, db=copy) as process:
        reach(process, "Fetching surveys")
        interrupt(process, stop)
    release.set()
    assert fingerprint(copy) == before
    server.asked.clear()
    fetch(server, copy, "Nepal")
    assert surveys_asked(server) == {"NP2022DHS"} and column(copy, STORED) == SURVEYS[2:]


def test_a_country_that_the_api_lacks_is_named(server, tmp_path):
    with pytest.raises(WarehouseError, match="does not list France"):
        fetch(server, tmp_path / "new.duckdb", "France")


def test_without_a_network_it_says_how_to_load_a_file(tmp_path):
    message = refusal("fetch", "Nepal", db=tmp_path / "new.duckdb")
    assert "cannot be reached" in message and "warehouse load FILE" in message
    assert list(tmp_path.iterdir()) == []


def test_every_nation_arrives_in_a_few_requests_through_an_outage(tmp_path, monkeypatch):
    monkeypatch.setattr(web, "_FIRST_WAIT_SECONDS", 0.001)
    published, db = panel_rows(shared("panel/dhs_surveys.csv")), tmp_path / "new.duckdb"
    published += survey_rows("NP2024DHS")
    faults = [(503, "Down", {})] * 12 + [(0, "", {})] * 12
    with serving(published, page_size=5000) as server:
        server.fault = lambda asked, reply: faults.pop() if faults else None
        fetch(server, db, all_countries=True, national=True)
    assert not faults and len(server.asked) < 24 + 24
    with_tfr = {row["SurveyId"] for row in published if row["IndicatorId"] == "FE_FRTR_W_TFR"}
    assert len(with_tfr) > 300 and with_tfr <= set(column(db, STORED))
    assert column(db, "select distinct dimension from store.observations") == ["total"]
    assert (
        len(rows(db, "store.observations", survey_id="NP2024DHS", measure="married_percent")) == 7
    )


def test_a_figure_that_was_withdrawn_goes_and_a_national_fetch_keeps_the_regions(server, tmp_path):
    db = tmp_path / "new.duckdb"
    fetch(server, db, "Niger")
    server.rows = [row for row in server.rows if row["IndicatorId"] != "FP_CUSM_W_PIL"]
    pills = "select subgroup from store.observations where contraceptive = 'pill' order by 1"
    fetch(server, db, "Niger", national=True)
    assert column(db, pills) == ["Hills", "Plains"]
    fetch(server, db, "Niger")
    assert column(db, pills) == []


def test_the_general_abortion_rate_is_of_thirty_years(copy):
    with serving([*survey_rows("NI2012DHS"), api_row("NI2012DHS", "FE_ABRT_W_GAR", 20)]) as server:
        warehouse.fetch("Niger", api_url=server.url, db=copy)
    where = {"survey_id": "NI2012DHS", "dimension": "total", "method": "auto"}
    assert one(copy, "indices", **where)["total_abortion_rate"] == approx(30 * 20 / 1000)


def test_a_companys_certificate_is_named_until_it_is_trusted(tmp_path, monkeypatch):
    authority, context = trustme.CA(), ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    authority.issue_cert("127.0.0.1").configure_cert(context)
    authority.cert_pem.write_to_path(tmp_path / "company.pem")
    with serving(survey_rows("NI2012DHS"), context=context) as server:
        with pytest.raises(WarehouseError, match=r"not trusted.*SSL_CERT_FILE"):
            fetch(server, tmp_path / "new.duckdb", "Niger")
        monkeypatch.setenv("SSL_CERT_FILE", str(tmp_path / "company.pem"))
        fetch(server, tmp_path / "new.duckdb", "Niger")
    assert column(tmp_path / "new.duckdb", STORED) == ["NI2012DHS"]


@pytest.mark.parametrize(
    ("scheme", "cause"),
    [("http", "through the proxy"), ("socks5", "through the proxy"), ("socks4", "must be like")],
)
def test_a_proxy_that_fails_is_named_without_its_password(
    server, tmp_path, monkeypatch, scheme, cause
):
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        monkeypatch.setenv("http_proxy", f"{scheme}://me:s3cret@127.0.0.1:{deaf.getsockname()[1]}")
        monkeypatch.setenv("no_proxy", "[::1]")
        with pytest.raises(WarehouseError, match=cause) as caught:
            fetch(server, tmp_path / "new.duckdb", "Niger")
        assert "s3cret" not in str(caught.value)
        monkeypatch.setenv("no_proxy", "[::1],127.0.0.1")
        assert list(fetch(server, tmp_path / "new.duckdb", "Niger")["added"]) == [26]
