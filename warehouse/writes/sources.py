"""Load files into a source, combine sources, and remove one."""

import os
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import TYPE_CHECKING

from loaders.errors import BadFile, WarehouseError
from loaders.observations.names import checked_name, listed
from loaders.observations.options import (
    AbortionEstimator,
    DurationEstimator,
    Options,
    parse_mapping,
)
from warehouse.database.progress import Progress, silent
from warehouse.database.reading import Location, reading, require
from warehouse.questions.listings import borrowed
from warehouse.render.answer import Listing, listing
from warehouse.writes.build import summary
from warehouse.writes.outcome_words import findings
from warehouse.writes.recording import recording

if TYPE_CHECKING:
    import pandas as pd
    import sqlalchemy as sa

    from loaders.store.writer import Stored


def _store(
    connection: "sa.Connection",
    options: Options,
    source: str | None,
    citation: str | None,
    scratch: Path,
    progress: Progress,
) -> list["Stored"]:
    from loaders.files import read_file, unmatched
    from loaders.recode.reader import is_read_with_another
    from loaders.store.sources import source_for_file
    from loaders.store.writer import write

    files = options.files
    stored, problems, mapped = [], list[str](), set[str]()
    for done, file in enumerate(files):
        progress(f"Loading {file.name}", done, len(files) if len(files) > 1 else 0)
        try:
            if is_read_with_another(file, options, scratch):
                continue
            batch = read_file(file, options, scratch)
        except BadFile as error:
            problems += error.problems
            continue
        mapped |= batch.mapped
        if not problems:
            name = batch.origin.default_source if source is None else source
            if name is None:
                name = source_for_file(connection, file.stem, batch.origin.format)
                if name != file.stem:
                    batch.warnings.append(
                        f"That name is taken, so {file.name} went into the source {name}."
                    )
            stored.append(write(connection, batch, checked_name(name, "source"), citation))
        del batch  # Free the batch before the build starts.
    if not problems and (keys := [key for key in options.mapping if key not in mapped]):
        problems += unmatched(keys, listed((file.name for file in files), 3)).problems
    if problems:
        raise BadFile("Nothing was stored.", *problems)
    return stored


def _as_file(given: "str | os.PathLike[str] | pd.DataFrame", folder: Path) -> Path:
    """A DataFrame is read as the sheet that it would be saved as."""
    if isinstance(given, str | os.PathLike):
        return Path(given)
    folder.mkdir()
    has_index = any(name is not None for name in given.index.names)
    # pandas turns integers into floats if one is null, and 2014.0 would not parse as a year.
    (given.reset_index() if has_index else given).convert_dtypes().to_csv(
        folder / "dataframe.csv", index=False
    )
    return folder / "dataframe.csv"


def load(
    *files: "str | os.PathLike[str] | pd.DataFrame",
    source: str | None = None,
    citation: str | None = None,
    build: bool = True,
    country: str = "",
    survey: str = "",
    encoding: str = "",
    duration: DurationEstimator = "dhs",
    abortion: AbortionEstimator = "induced",
    mapping: Mapping[str, str] | Iterable[str] = (),
    measure: str = "",
    header_row: int | None = None,
    complete: bool = False,
    dry_run: bool = False,
    prefer: bool = False,
    db: Location = None,
    progress: Progress = silent,
) -> Listing:
    """Validate and store files or DataFrames, all or none, and rebuild the tables."""
    if not files:
        raise WarehouseError("Name a file to load.")
    if header_row is not None and header_row < 1:
        raise WarehouseError("Rows are numbered from 1, as in a spreadsheet.")
    switches = {"--no-build": not build, "--dry-run": dry_run, "--prefer": prefer}
    values = {
        "--source": source,
        "--citation": citation,
        "--db": db or os.environ.get("WAREHOUSE_DB"),
    }
    words = [word for flag, value in values.items() if value for word in (flag, str(value))]
    words += [flag for flag, is_on in switches.items() if is_on]
    has_frame = not all(isinstance(file, str | os.PathLike) for file in files)
    other_words = None if has_frame else tuple(words)
    stated = (
        country,
        survey,
        encoding,
        duration,
        abortion,
        parse_mapping(mapping),
        measure,
        complete,
    )
    with recording(db, progress, "load", "", build=build, dry_run=dry_run) as write:
        from loaders.store.sources import preferred, set_preferred

        paths = (_as_file(one, write.scratch / f"frame{n}") for n, one in enumerate(files))
        options = Options(*stated, tuple(paths), header_row or 0, other_words)
        stored = _store(write.connection, options, source, citation, write.scratch, progress)
        sources = [one.source for one in stored]
        write.subject = f"{listed((one.origin for one in stored), 4)} into {listed(sources, 4)}"
        if prefer:
            set_preferred(write.connection, [*sources, *preferred(write.connection)])
    return summary(stored, write.outcome)


def combine(
    name: str, base: str, *fillers: str, db: Location = None, progress: Progress = silent
) -> Listing:
    """Make a source of one source's surveys, with the inputs that they lack taken from others.

    It gives one row for each measure that was borrowed. Every build recomputes the source.
    """
    require(db)
    name = checked_name(name, "source")
    with recording(db, progress, "combine", f"{name} from {listed([base, *fillers])}") as write:
        from loaders.store.sources import save_combination

        save_combination(write.connection, name, base, fillers)
    with reading(db) as database:
        answer = borrowed(database, name)
    answer.findings += findings(write.outcome)
    return answer


def remove(source: str, db: Location, progress: Progress) -> tuple[int, list[str]]:
    """The number of observations removed, and what that did to the merged record."""
    require(db)
    with recording(db, progress, "unload", source) as write:
        from loaders.store.sources import remove_source

        count = remove_source(write.connection, source)
    return count, findings(write.outcome)


def unload(source: str, *, db: Location = None, progress: Progress = silent) -> int:
    """Remove a source, and give the number of observations removed."""
    count, _ = remove(source, db, progress)
    return count


def prefer(
    *sources: str, none: bool = False, db: Location = None, progress: Progress = silent
) -> Listing:
    """Have the merged record take these sources first, in this order. With none, list them."""
    if sources and none:
        raise WarehouseError("Name the sources to prefer, or give --none, but not both.")
    said = []
    if sources or none:
        require(db)
        with recording(db, progress, "prefer", ", ".join(sources) or "no source") as write:
            from loaders.store.sources import set_preferred

            set_preferred(write.connection, sources)
        said = findings(write.outcome)
    with reading(db) as database:
        rows = database.rows("select position, source from store.preferences order by position")
    names = ", then ".join(row["source"] for row in rows)
    state = f"Preferred: {names}." if rows else "No source is preferred."
    return listing(rows, findings=[state, *said], keys=["position", "source"])
