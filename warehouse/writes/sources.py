"""Load files into a source, and remove a source."""

import os
from pathlib import Path
from typing import TYPE_CHECKING

from loaders.errors import BadFile, WarehouseError
from loaders.observations.names import checked_name
from loaders.observations.options import AbortionEstimator, DurationEstimator, Options
from warehouse.answers.answer import Answer
from warehouse.database.progress import Progress, silent
from warehouse.database.reading import Location, require
from warehouse.database.writing import writing
from warehouse.writes.build import bundle_first, summary

if TYPE_CHECKING:
    pass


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
        from loaders.store.sources import source_for_file
        from loaders.store.surveys import read_catalogue
        from loaders.store.writer import write

        if build:
            bundle_first(change)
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
                name = batch.origin.default_source if source is None else source
                if name is None:
                    stem = Path(file).stem
                    name = source_for_file(change.connection, stem, batch.origin.format)
                    if name != stem:
                        batch.warnings.append(
                            f"The name {stem} is taken, so {Path(file).name} went into the source "
                            f"{name}."
                        )
                stored.append(
                    write(change.connection, batch, checked_name(name, "source"), citation)
                )
            del batch  # dbt needs the memory next.
        if problems:
            raise BadFile(*problems, "Nothing was stored.")
        change.is_needed = any(one.is_change for one in stored)
    return summary(stored)


def unload(source: str, *, db: Location = None, progress: Progress = silent) -> int:
    """Remove a source, and give the number of observations removed."""
    require(db)
    with writing(db, progress) as change:
        from loaders.store.sources import remove_source

        return remove_source(change.connection, source)
