"""A folder with what a paper needs, which a referee can run again."""

import os
from importlib.metadata import version
from pathlib import Path

from loaders.errors import WarehouseError
from warehouse.database.progress import Progress, silent
from warehouse.database.reading import Location, reading
from warehouse.papers import folder as folders
from warehouse.papers import inputs, references
from warehouse.papers.methods import methods_text
from warehouse.papers.results import answers, figures_of, tables_of
from warehouse.questions import places
from warehouse.render.answer import Listing, listing

_SCRIPT = """\
\"""Build a database from inputs.csv, make the tables again, and fail if a figure differs.

It needs fertility-warehouse {version} or later. It uses no other database, and changes no file.
\"""

import sys
from pathlib import Path

import warehouse

try:
    count = warehouse.reproduce(Path(__file__).parent)
except warehouse.WarehouseError as error:
    sys.exit(str(error))
print(f"All {{count:,}} figures were reproduced.")
"""


def paper(
    folder: str | os.PathLike[str],
    country: str,
    *others: str,
    db: Location = None,
    progress: Progress = silent,
) -> Listing:
    """Write the tables, figures, methods, references and inputs of a paper, and reproduce.py.

    It gives one row per file, and never overwrites a file that it did not write.
    """
    from warehouse.render.charts.files import drawn

    release = version("fertility-warehouse")
    with reading(db) as database:
        names = places.whole_names(database, [country, *others])
        countries = list(dict.fromkeys(places.stored_country(database, name) for name in names))
        progress("Answering the questions", 0, 0)
        found = answers(database, countries)
        if not found:
            raise WarehouseError(f"The merged record has no TFR or index of {countries[0].name}.")
        used = inputs.read_inputs(database, countries)
        texts = tables_of(found) | inputs.sheets(used, release)
        cited = references.cited(used)
        texts["methods.md"] = methods_text(database, countries, found, used, cited, release)
        texts["references.bib"] = references.bibliography(cited)
        texts["reproduce.py"] = _SCRIPT.format(version=release)
        files = {name: text.encode() for name, text in texts.items()}
        progress("Drawing the figures", 0, 0)
        for name, answer in found.items():
            try:
                files[f"figures/{name}.pdf"] = drawn(answer, ".pdf")
            except WarehouseError as error:
                database.warnings.append(f"{name} has no figure. {error}")
        codes = [one.iso3 for one in countries]
        has_intervals = not inputs.has_replicates(used)
        record = folders.Record(release, codes, has_intervals, figures_of(found, used), {})
        folders.write(Path(folder), files, record)
        notes = list(database.warnings)
    notes += [
        f"Source {one.source} needs a citation. Load it again with --citation."
        for one in cited
        if not one.keys
    ]
    rows = [{"file": str(Path(folder, name))} for name in [*sorted(files), folders.RECORD]]
    return listing(rows, notes=notes)
