"""Download what a plan needs from World Population Prospects 2024: people, rates and migration."""

import csv
import hashlib
import time
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager
from functools import partial
from pathlib import Path
from typing import NamedTuple

from loaders.agencies import un_population
from loaders.cells import limits
from loaders.cells.web import ApiError, Client, NotFound, Unreachable
from loaders.errors import BadFile, WarehouseError
from loaders.observations.batch import Batch, Draft, Origin, checksum
from loaders.observations.countries import country, from_code
from loaders.observations.names import listed
from loaders.observations.plan_figures import PlanFigure

# The UN's own R package, at a fixed commit, has the rates for five-year periods.
_RATES_URL = "https://raw.githubusercontent.com/PPgp/wpp2024/2da7768ae64fc74105d3f9e98f9a74d37b62f99a/data-raw/"
_PEOPLE_URL = (
    "https://population.un.org/wpp/assets/Excel%20Files/1_Indicator%20(Standard)/CSV_FILES/"
)
# The first file has been missing from the server at times, so the second is a fallback.
_PEOPLE_FILES = (
    "WPP2024_PopulationByAge5GroupSex_Medium.csv.gz",
    "WPP2024_PopulationBySingleAgeSex_Medium_2024-2100.csv.gz",
)
_CITATION = (
    "United Nations, Department of Economic and Social Affairs, Population Division (2024). World "
    "Population Prospects 2024, Online Edition. CC BY 3.0 IGO."
)
_KEPT_SECONDS = 30 * 24 * 3600
_FIRST_YEAR = 2020
Report = Callable[[str, int, int], None]


class _Rates(NamedTuple):
    file: str
    measure: str
    sex: str = ""
    factor: float = 1


_RATES = (
    _Rates("mxF5.txt", "death_rate", "female"),
    _Rates("mxM5.txt", "death_rate", "male"),
    _Rates("tfrprojMed5.txt", "tfr"),
    _Rates("percentASFR55.txt", "fertility_share_percent"),
    _Rates("sexRatio5.txt", "sex_ratio_at_birth"),
    _Rates("migrationF5.txt", "net_migration", "female", 1000),
    _Rates("migrationM5.txt", "net_migration", "male", 1000),
)


def _save(client: Client, name: str, path: Path, report: Report) -> None:
    partial_file = path.with_suffix(".partial")
    try:
        with client.stream(name, {}) as response, partial_file.open("wb") as file:
            length = response.headers.get("Content-Length", "")
            for chunk in response.iter_bytes(limits.MB // 4):
                file.write(chunk)
                limits.check(name, file.tell(), limits.DOWNLOAD_BYTES, "bytes")
                total = int(length) if length.isdecimal() else 0
                report(f"Downloading {name}", response.num_bytes_downloaded, total)
        partial_file.replace(path)
    finally:
        partial_file.unlink(missing_ok=True)


@contextmanager
def _downloaded(client: Client, name: str, folder: Path, report: Report) -> Iterator[Path]:
    """From the cache if it is there. A file that turns out to be faulty is not kept."""
    path = folder / hashlib.sha256(client.url.encode()).hexdigest()[:12] / name
    if not path.exists() or time.time() - path.stat().st_mtime > _KEPT_SECONDS:
        path.parent.mkdir(parents=True, exist_ok=True)
        try:
            client.with_retries(partial(_save, client, name, path, report))
        except ApiError as error:
            raise type(error)(
                error if isinstance(error, Unreachable) else f"{name}: {error}"
            ) from None
    try:
        yield path
    except BadFile:
        path.unlink()
        raise


def _age(rates: _Rates, text: str) -> str:
    """Death rates go by the age at which a group starts."""
    if rates.measure != "death_rate" or not text.isdecimal() or text == "0":
        return text
    return "1-4" if text == "1" else f"{text}-{int(text) + 4}"


def _read_rates(path: Path, rates: _Rates, countries: set[str], draft: Draft) -> None:
    content = path.read_text(encoding="utf-8", errors="replace")
    rows = csv.reader(content.splitlines(), delimiter="\t")
    header = next(rows, [])
    if header[:2] != ["country_code", "country"] or not content.endswith("\n"):
        raise BadFile(f"{path.name}: it is cut short, or is not the UN's table.")
    years = {i: int(text[:4]) for i, text in enumerate(header) if text[:4].isdecimal()}
    for number, row in enumerate(rows, 2):
        if len(row) != len(header):
            raise BadFile(f"{path.name}, row {number}: it has {len(row)} cells, not {len(header)}.")
        if (iso3 := from_code(row[0])) not in countries or iso3 is None:
            continue
        age = _age(rates, row[2]) if header[2] == "age" else ""
        for index, year in years.items():
            if year >= _FIRST_YEAR:
                try:
                    value = float(row[index]) * rates.factor
                except ValueError:
                    raise BadFile(
                        f"{path.name}, row {number}: {row[index]!r} is no number."
                    ) from None
                figure = PlanFigure(iso3, year, rates.measure, rates.sex, age)
                draft.add_for_plans(figure, value, number, draft.place(""))


def _batch(client: Client, path: Path, draft: Draft, countries: set[str]) -> Batch:
    """Checked, and with every country that was asked for."""
    lacking = countries - draft.countries_for_plans()
    if lacking:
        names = listed(sorted(country(iso3).country for iso3 in lacking))
        raise BadFile(f"{path.name}: it has no figures for {names}. Nothing was stored.")
    name, source = un_population.FORMAT.name, un_population.FORMAT.source
    return draft.finish(Origin(client.url + path.name, checksum(path), name, source, _CITATION))


def _people(client: Client, name: str, countries: set[str], folder: Path, report: Report) -> Batch:
    with _downloaded(client, name, folder, report) as path:
        report(f"Reading {name}", 0, 0)
        draft = Draft(name)
        with path.open("rb") as file:  # A server may have unpacked it on the way.
            is_gzipped = file.read(2) == b"\x1f\x8b"
        if not un_population.read_stream(path, is_gzipped, draft, countries):
            raise BadFile(f"{name}: it is damaged, or is not the UN's table of population.")
        return _batch(client, path, draft, countries)


def download(countries: set[str], base: str | None, folder: Path, report: Report) -> list[Batch]:
    """One batch for each file. With `base`, every file is looked for there, by its name."""
    batches = []
    try:
        with closing(Client(base or _RATES_URL)) as client:
            for rates in _RATES:
                with _downloaded(client, rates.file, folder, report) as path:
                    draft = Draft(rates.file)
                    _read_rates(path, rates, countries, draft)
                    batches.append(_batch(client, path, draft, countries))
        with closing(Client(base or _PEOPLE_URL)) as client:
            try:
                return [*batches, _people(client, _PEOPLE_FILES[0], countries, folder, report)]
            except NotFound:
                return [*batches, _people(client, _PEOPLE_FILES[1], countries, folder, report)]
    except OSError as error:
        raise WarehouseError(
            f"Downloads cannot be kept in {folder}: {error.strerror}. Nothing was stored."
        ) from None
