"""`fetch --population`, against a server of the UN's real files on loopback."""

import csv
import gzip
import io
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import pytest
from pytest import approx

import warehouse
from loaders.cells import limits, web
from loaders.observations.countries import DHS_CODE_BY_ISO3
from tests.commands import fingerprint, refusal, run
from tests.inputs import plan_figures, shared
from warehouse import WarehouseError

BY_FIVE = "WPP2024_PopulationByAge5GroupSex_Medium.csv.gz"
BY_ONE = "WPP2024_PopulationBySingleAgeSex_Medium_2024-2100.csv.gz"


class _Files(BaseHTTPRequestHandler):
    def log_message(self, *arguments):
        pass

    def do_GET(self):
        name = self.path.lstrip("/")
        self.server.asked.append(name)
        content = self.server.files.get(name)
        status = self.server.statuses.pop(name, 200 if content else 404)
        self.send_response(status)
        self.send_header("Content-Length", str(len(content) if status == 200 else 0))
        self.end_headers()
        if status == 200:
            self.wfile.write(content)


@pytest.fixture
def server(tmp_path, monkeypatch):
    monkeypatch.setattr(web, "_FIRST_WAIT_SECONDS", 0.001)
    for name in ("XDG_CACHE_HOME", "WIN_PD_OVERRIDE_LOCAL_APPDATA"):
        monkeypatch.setenv(name, str(tmp_path / "cache"))
    files = {path.name: path.read_bytes() for path in shared("services").glob("*.txt")}
    people = shared("services/wpp2024_PopulationBySingleAgeSex_Medium_2024-2100_BLR.csv")
    files[BY_ONE] = gzip.compress(people.read_bytes(), 1)
    with ThreadingHTTPServer(("127.0.0.1", 0), _Files) as running:
        running.files, running.statuses, running.asked = files, {}, []
        running.url = f"http://127.0.0.1:{running.server_port}/"
        threading.Thread(target=running.serve_forever, args=(0.01,), daemon=True).start()
        yield running
        running.shutdown()


def fetch(server, db, country, **options):
    return warehouse.fetch(country, population=True, population_url=server.url, db=db, **options)


def people_of_nepal():
    """The UN's population of 2025, in the layout of its bulk file."""
    writer = csv.writer(file := io.StringIO())
    header = "LocID ISO3_code Location Variant Time AgeGrp AgeGrpStart AgeGrpSpan PopMale PopFemale"
    writer.writerow(header.split())
    people = {
        (row["age"], row["sex"]): row["value"] / 1000
        for row in plan_figures(shared("planning/wpp2024_nepal.csv"))
        if (row["measure"], row["year"]) == ("population", 2025)
    }
    for age in dict.fromkeys(age for age, _ in people):
        start, span = age.rstrip("+").partition("-")[0], -1 if "+" in age else 5
        counts = people[age, "male"], people[age, "female"]
        writer.writerow([524, "NPL", "Nepal", "Medium", 2025, age, start, span, *counts])
    return gzip.compress(file.getvalue().encode())


def test_belarus_and_nepal_are_within_one_percent_of_the_un(server, copy):
    assert "`warehouse fetch BLR --population`" in refusal("plan", "Belarus", db=copy)
    server.statuses["mxF5.txt"] = 503
    options = ("--population", "--population-url", server.url, "--no-build")
    assert "World Population Prospects" in " ".join(
        run("fetch", "Belarus", *options, db=copy).stdout.split()
    )
    assert server.asked[:2] == ["mxF5.txt"] * 2 and server.asked[-2:] == [BY_FIVE, BY_ONE]

    server.asked.clear()
    server.files[BY_FIVE] = people_of_nepal()
    fetch(server, copy, "Nepal")
    assert server.asked == [BY_FIVE]
    for country, thousands in (("Belarus", 7453.5), ("Nepal", 34642.0)):
        plan = warehouse.plan(country, db=copy).set_index("year")
        assert plan.population[2050] == approx(1000 * thousands, rel=0.01)


@pytest.mark.parametrize(
    ("name", "damage", "cause"),
    [
        ("mxM5.txt", lambda content: content[:100_001], "cut short"),
        ("mxF5.txt", lambda content: b"<html>Maintenance</html>\n", "not the UN's table"),
        ("tfrprojMed5.txt", lambda content: None, "404"),
        (BY_ONE, lambda content: content[:-2000], "damaged"),
    ],
)
def test_a_bad_file_stores_nothing_and_is_not_cached(server, copy, tmp_path, name, damage, cause):
    server.files[name], before = damage(server.files[name]), fingerprint(copy)
    with pytest.raises(WarehouseError, match=f"{name}.*{cause}"):
        fetch(server, copy, "Belarus")
    assert fingerprint(copy) == before and not list((tmp_path / "cache").rglob(name))


def test_a_download_has_a_limit(server, copy, monkeypatch):
    monkeypatch.setattr(limits, "DOWNLOAD_BYTES", 1000)
    with pytest.raises(WarehouseError, match="past the limit of 1,000"):
        fetch(server, copy, "Belarus")


def test_a_country_that_a_file_lacks_is_named(server, copy):
    with pytest.raises(WarehouseError, match="no figures for Kenya"):
        fetch(server, copy, "Kenya")


def test_the_population_of_every_dhs_country_arrives(server, tmp_path):
    header, *lines = gzip.decompress(server.files[BY_ONE]).decode("utf-8-sig").splitlines()
    of_2025 = [line for line in lines if ",2025," in line]
    with shared("comparators/women_2024.csv").open() as file:
        codes = [row["country_iso3"] for row in csv.DictReader(file)]
    every = [
        line.replace("BLR", iso3)
        for iso3 in set(DHS_CODE_BY_ISO3) - {"XOS", "ZZZ"}
        for line in of_2025
    ]
    server.files[BY_ONE] = gzip.compress("\n".join([header, *every, ""]).encode(), 1)
    options = {"population": True, "population_url": server.url, "build": False}
    stored = warehouse.fetch(all_countries=True, **options, db=tmp_path / "new.duckdb")
    assert set(codes) <= set(stored["plan_countries"].iloc[-1])
