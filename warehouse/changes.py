"""The operations that write. They import the loaders late, once dbt is starting beside them."""

import hashlib
import os
from collections.abc import Iterable, Sequence
from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING

from loaders.errors import BadFile, WarehouseError
from loaders.names import checked_name
from loaders.options import AbortionEstimator, DurationEstimator, Options
from loaders.settings import Settings, parse_settings
from warehouse.answers.answer import Answer
from warehouse.database import Location, database_path, require
from warehouse.progress import Progress, silent
from warehouse.transaction import Change, writing

if TYPE_CHECKING:
    from loaders.writer import Stored


def _summary(stored: Sequence["Stored"], warnings: Iterable[str] = ()) -> Answer:
    rows = [asdict(one) | {"skipped": dict(one.skipped)} for one in stored]
    told = [warning for row in rows for warning in row.pop("warnings")]
    return Answer(rows, notes=list(dict.fromkeys([*told, *warnings])))


def _bundle_first(change: Change) -> None:
    """A database gets the bundled figures with its first build, whichever command that is."""
    from loaders.bundled import load_bundled

    if not change.was_built:
        load_bundled(change.connection)


def build(*, db: Location = None, progress: Progress = silent) -> Answer:
    """Create or migrate the database, load the bundled figures, and build and test the tables."""
    with writing(db, progress, unit_tests=True) as change:
        from loaders.bundled import load_bundled

        progress("Loading the bundled figures", 0, 0)
        stored = load_bundled(change.connection)
    return _summary(stored)


def load(
    *files: str | os.PathLike[str],
    source: str | None = None,
    citation: str | None = None,
    build: bool = True,
    country: str = "",
    survey: str = "",
    encoding: str = "",
    duration: DurationEstimator = "dhs",
    abortion: AbortionEstimator = "induced",
    db: Location = None,
    progress: Progress = silent,
) -> Answer:
    """Validate and store files of any known format, all or none, and rebuild the tables."""
    if not files:
        raise WarehouseError("Name a file to load.")
    options = Options(country, survey, encoding, duration, abortion)
    with writing(db, progress, build=build) as change:
        from loaders.files import read_file
        from loaders.writer import describe_source, read_catalogue, write

        if build:
            _bundle_first(change)
        catalogue = read_catalogue(change.connection)
        stored, problems = [], list[str]()
        for done, file in enumerate(files):
            progress(f"Loading {Path(file).name}", done, len(files) if len(files) > 1 else 0)
            try:
                batch = read_file(Path(file), catalogue, options, change.scratch)
            except BadFile as error:
                problems += error.problems
                continue
            if not problems:
                name = checked_name(
                    batch.origin.default_source if source is None else source, "source"
                )
                stored.append(write(change.connection, batch, name))
            del batch  # dbt needs the memory next.
        if problems:
            raise BadFile(*problems, "Nothing was stored.")
        is_cited = [describe_source(change.connection, one.source, citation) for one in stored]
        change.is_needed = any(is_cited) or any(one.is_change for one in stored)
    return _summary(stored)


def fetch(
    *countries: str,
    all_countries: bool = False,
    api_url: str | None = None,
    skip_failed: bool = False,
    build: bool = True,
    db: Location = None,
    progress: Progress = silent,
) -> Answer:
    """Download every survey of some countries from the DHS Program API into the source `dhs`."""
    from loaders.countries import find_country
    from loaders.dhs_api import API_URL, Api, Unreachable
    from loaders.dhs_fetch import Download
    from warehouse.dbt_build import cache_folder

    if bool(countries) == all_countries:
        raise WarehouseError("Name the countries to fetch, or give --all.")
    codes = None if all_countries else [find_country(name) for name in countries]
    path = database_path(db).resolve()
    if path.exists():  # Find out before the download, not after.
        require(db)
    api = Api(api_url or os.environ.get("WAREHOUSE_API_URL") or API_URL)
    key = hashlib.sha256(os.fsencode(path)).hexdigest()[:12]
    download = Download(api, cache_folder() / f"fetch-{key}")
    try:
        progress("Listing surveys", 0, 0)
        download.get(download.list_surveys(codes), progress)
    except Unreachable as error:
        raise WarehouseError(
            f"{error}\nWithout a network, download the figures elsewhere, from STATcompiler, HDX "
            "or the API, and run `warehouse load FILE`."
        ) from None
    finally:
        api.close()
    failures = [f"{survey}: {cause}" for survey, cause in sorted(download.failed.items())]
    if not download.arrived:
        raise WarehouseError("\n".join([*failures, "No figures arrived. Nothing was stored."]))
    if failures and not skip_failed:
        advice = (
            "Nothing was stored. Run the command again to ask only for these surveys, or add "
            f"--skip-failed to store the {len(download.arrived)} that arrived."
        )
        raise WarehouseError("\n".join([*failures, advice]))
    with writing(db, progress, build=build) as change:
        from loaders.writer import read_catalogue, write

        if build:
            _bundle_first(change)
        stored = []
        for done, batch in enumerate(download.batches(read_catalogue(change.connection))):
            progress("Storing surveys", done, len(download.arrived))
            stored.append(write(change.connection, batch, batch.origin.default_source))
        change.is_needed = any(one.is_change for one in stored)
    if not failures:
        download.discard()
    empty = [f"{survey} has none of the indicators." for survey in sorted(download.empty)]
    answer = _summary(stored, [*empty, *(f"Skipped {failure}" for failure in failures)])
    answer.caveats.append(f"Cite as: {batch.origin.citation}")
    return answer


def unload(source: str, *, db: Location = None, progress: Progress = silent) -> int:
    """Remove a source, and give the number of observations removed."""
    require(db)
    with writing(db, progress) as change:
        from loaders.writer import remove_source

        return remove_source(change.connection, source)


def add_method(
    name: str,
    like: str,
    settings: Settings = (),
    *,
    db: Location = None,
    progress: Progress = silent,
) -> None:
    """Store a method that differs from `like` in some parameters, and build it everywhere."""
    from loaders import methods

    parsed = parse_settings(settings)
    with writing(db, progress) as change:
        _bundle_first(change)
        methods.add_method(change.connection, checked_name(name, "method"), like, parsed)


def remove_method(name: str, *, db: Location = None, progress: Progress = silent) -> None:
    """Remove one of the user's own methods."""
    from loaders import methods

    require(db)
    with writing(db, progress) as change:
        methods.remove_method(change.connection, name)
