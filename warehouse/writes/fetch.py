"""Download from the DHS Program API or from the UN, and store what arrived."""

import hashlib
import os

from loaders.errors import WarehouseError
from loaders.observations.names import listed
from warehouse.database.locations import cache_folder
from warehouse.database.progress import Progress, silent
from warehouse.database.reading import Location, database_path, require
from warehouse.render.answer import Listing
from warehouse.writes.build import summary
from warehouse.writes.recording import recording

_RESUMES = "Nothing was stored. The same command resumes from what has arrived."


def _fetch_population(
    codes: list[str] | None, url: str | None, build: bool, db: Location, progress: Progress
) -> Listing:
    from loaders.agencies.un_fetch import download
    from loaders.cells.web import Unreachable
    from loaders.observations.countries import DHS_CODE_BY_ISO3

    # Ondo State and the model survey have DHS codes, and are no countries.
    countries = set(codes or set(DHS_CODE_BY_ISO3) - {"XOS", "ZZZ"})
    base = url or os.environ.get("WAREHOUSE_POPULATION_URL")
    try:
        batches = download(countries, base, cache_folder() / "population", progress)
    except Unreachable as error:
        raise WarehouseError(
            f"{error}\n{_RESUMES} Without a network, download the UN's files elsewhere, and run "
            "`warehouse load FILE`."
        ) from None
    subject = f"the population of {listed(sorted(countries), 4)}"
    with recording(db, progress, "fetch", subject, build=build) as opened:
        from loaders.store.writer import write

        stored = [write(opened.connection, b, str(b.origin.default_source)) for b in batches]
    answer = summary(stored, opened.outcome)
    if "TGO" in countries:
        answer.notes.append("Togo's population was revised down in 2026. These files lack that.")
    answer.caveats.append(f"Cite as: {batches[0].origin.citation}")
    return answer


def fetch(
    *countries: str,
    all_countries: bool = False,
    national: bool = False,
    api_url: str | None = None,
    skip_failed: bool = False,
    population: bool = False,
    population_url: str | None = None,
    build: bool = True,
    db: Location = None,
    progress: Progress = silent,
) -> Listing:
    """Download every survey of some countries from the DHS Program API into the source `dhs`.

    With `national`, only their national figures, in a few requests.
    With `population`, download the UN's figures for `plan` into the source `un_wpp`.
    """
    from loaders.cells.web import Unreachable
    from loaders.dhs.api import API_URL, Api
    from loaders.dhs.fetch import Download, NationalDownload
    from loaders.observations.countries import find_country, join_names

    if bool(countries) == all_countries:
        raise WarehouseError("Name the countries to fetch, or give --all.")
    codes = None if all_countries else [find_country(name) for name in join_names(countries)]
    path = database_path(db).resolve()
    if path.exists():  # Find out before the download, not after.
        require(db)
    if population and national:
        raise WarehouseError("--national is of surveys. Leave it out with --population.")
    if population:
        return _fetch_population(codes, population_url, build, db, progress)
    if population_url:
        raise WarehouseError("--population-url goes with --population.")
    api = Api(api_url or os.environ.get("WAREHOUSE_API_URL") or API_URL)
    key = hashlib.sha256(os.fsencode(path)).hexdigest()[:12]
    download = (NationalDownload if national else Download)(api, cache_folder() / f"fetch-{key}")
    try:
        progress("Listing surveys", 0, 0)
        download.get(download.list_surveys(codes), progress)
    except Unreachable as error:
        raise WarehouseError(
            f"{error}\n{_RESUMES} Without a network, download the figures elsewhere, from "
            "STATcompiler, HDX or the API, and run `warehouse load FILE`."
        ) from None
    finally:
        api.close()
    failures = [f"{survey}: {cause}" for survey, cause in sorted(download.failed.items())]
    if not download.arrived:
        raise WarehouseError("\n".join([*failures, "No figures arrived. Nothing was stored."]))
    if failures and not skip_failed:
        advice = (
            "Nothing was stored. Run the command again to ask only for these, or add "
            f"--skip-failed to store the {len(download.arrived)} that arrived."
        )
        raise WarehouseError("\n".join([*failures, advice]))
    subject = listed(codes or ["every country"], 4) + (", national figures" if national else "")
    with recording(db, progress, "fetch", subject, build=build) as opened:
        from loaders.dhs.indicators import SOURCE
        from loaders.store.writer import write

        stored = []
        for done, batch in enumerate(download.batches()):
            progress("Storing surveys", done, len(download.arrived))
            stored.append(write(opened.connection, batch, SOURCE))
    if not failures:
        download.discard()
    empty = []
    if download.empty:
        has = "have" if download.empty[1:] else "has"
        empty = [f"{listed(sorted(download.empty), 6)} {has} none of the indicators."]
    skipped = [f"Skipped {failure}" for failure in failures]
    answer = summary(stored, opened.outcome, [*empty, *skipped])
    answer.caveats.append(f"Cite as: {batch.origin.citation}")
    return answer
