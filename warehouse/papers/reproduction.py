"""Make a paper's tables again from its inputs alone."""

import csv
import math
import os
import tempfile
from collections import defaultdict
from pathlib import Path

from loaders.errors import BadFile, WarehouseError
from warehouse.database.progress import Progress, silent
from warehouse.database.reading import reading
from warehouse.database.writing import writing
from warehouse.papers.folder import Record, read_record
from warehouse.papers.inputs import CALIBRATION_SHEET, SHEET, read_inputs
from warehouse.papers.results import answers, figures_of, tables_of
from warehouse.questions.places import stored_country

_MOST_SHOWN = 12
_OF_INTERVALS = ("_se", "standard_error", "low_births", "high_births")


def _by_source(sheet: Path) -> dict[str, list[dict[str, str]]]:
    """Estimates are compared only within one source, so each keeps its own."""
    sources = defaultdict(list)
    try:
        with sheet.open(encoding="utf-8-sig", newline="") as file:
            for row in csv.DictReader(file):
                # An apostrophe kept a name from running as a formula.
                plain = {key: (cell or "").removeprefix("'") for key, cell in row.items() if key}
                sources[plain.pop("source", "") or sheet.stem].append(plain)
    except (OSError, ValueError, csv.Error) as error:
        raise BadFile(f"{sheet} cannot be read: {error}") from None
    return sources


def _build(folder: Path, db: Path, progress: Progress) -> None:
    """With none of the bundled figures, which a later release may have changed."""
    from loaders.files import read_file
    from loaders.observations.options import Options
    from loaders.store.subgroups import settle_subgroups
    from loaders.store.writer import write

    sheets = [folder / SHEET, *folder.glob(CALIBRATION_SHEET)]
    with writing(db, progress) as change:
        for sheet in sheets:
            for source, rows in _by_source(sheet).items():
                part = change.scratch / sheet.name
                with part.open("w", encoding="utf-8", newline="") as file:
                    writer = csv.DictWriter(file, list(rows[0]))
                    writer.writeheader()
                    writer.writerows(rows)
                write(change.connection, read_file(part, Options()), source)
        settle_subgroups(change.connection)


def _differing_figures(record: Record, figures: dict[str, float]) -> list[str]:
    differences = []
    for name in dict.fromkeys([*record.figures, *figures]):
        if name.endswith(_OF_INTERVALS) and not record.can_reproduce_intervals:
            continue
        then, now = record.figures.get(name, math.nan), figures.get(name, math.nan)
        if not math.isclose(then, now, rel_tol=1e-9, abs_tol=1e-9):
            old, new = ("absent" if math.isnan(value) else f"{value:.6g}" for value in (then, now))
            differences.append(f"{name} was {old}, and is now {new}.")
    return differences


def _cells(table: str) -> list[str]:
    """Its rows, in Markdown or LaTeX, without the notes."""
    return sorted(line for line in table.splitlines() if line.startswith("|") or " & " in line)


def _differing_tables(folder: Path, tables: dict[str, str]) -> list[str]:
    return [
        f"{name} is not the table that the inputs give."
        for name, table in tables.items()
        if not (folder / name).is_file()
        or _cells((folder / name).read_text("utf-8")) != _cells(table)
    ]


def reproduce(folder: str | os.PathLike[str], *, progress: Progress = silent) -> int:
    """Build a database from the inputs in a folder of `paper`, and make its tables again.

    It gives the number of figures, and raises WarehouseError if any differs.
    """
    folder = Path(folder)
    record = read_record(folder)
    with tempfile.TemporaryDirectory() as scratch:
        db = Path(scratch, "paper.duckdb")
        _build(folder, db, progress)
        with reading(db) as database:
            countries = [stored_country(database, code) for code in record.countries]
            found = answers(database, countries)
            figures = figures_of(found, read_inputs(database, countries))
    differences = _differing_figures(record, figures)
    if record.can_reproduce_intervals:
        differences += _differing_tables(folder, tables_of(found))
    if differences:
        count = f"The paper was not reproduced. Differences: {len(differences):,}."
        raise WarehouseError("\n".join([count, *differences[:_MOST_SHOWN]]))
    return len(figures)
