"""The report: one HTML page that holds its own data, charts and scripts."""

import html
import json
import os
import re
import warnings
from pathlib import Path

from loaders.errors import WarehouseError
from warehouse.answers import request
from warehouse.database.progress import Progress, silent
from warehouse.database.reading import Location, reading
from warehouse.outputs.whole_files import staged

_HERE = Path(__file__).parent
_SCRIPTS = ("charts.js", "sliders.js", "page.js")
_EXPOSE_EMBED = "window.vegaEmbed = vegaEmbed;"


def write_report(
    path: Path,
    country: str,
    source: str | None,
    method: str | None,
    boundaries: Location,
    credit: str | None,
    db: Location,
    progress: Progress,
) -> list[str]:
    """Write the page, and give what its author should know."""
    import vl_convert

    from warehouse.outputs.maps.boundaries import read_boundaries
    from warehouse.outputs.report.story import contents

    shapes = None if boundaries is None else read_boundaries(Path(boundaries), credit)
    if boundaries and path.exists() and path.samefile(boundaries):
        raise WarehouseError(f"{path} is the boundary file itself. Choose another name.")
    with reading(db) as database:
        found = request.stored_country(database, country)
        progress("Drawing the report", 0, 0)
        data, notes = contents(database, found, source, method, shapes)
        parts = {
            "country": html.escape(found["country"]),
            "style": (_HERE / "page.css").read_text(encoding="utf-8"),
            "script": "\n".join((_HERE / name).read_text(encoding="utf-8") for name in _SCRIPTS),
            "vega": vl_convert.javascript_bundle(_EXPOSE_EMBED).replace("</script", r"<\/script"),
            # With no < in it, nothing in the data can end its element.
            "data": json.dumps(data, separators=(",", ":")).replace("<", r"\u003c"),
        }
        template = (_HERE / "page.html").read_text(encoding="utf-8")
        page = re.sub(r"\{\{ (\w+) \}\}", lambda match: parts[match[1]], template)
        with staged(path, database) as folder:
            (folder / path.name).write_text(page, encoding="utf-8")
    return notes


def report(
    path: str | os.PathLike[str],
    country: str = "Bangladesh",
    *,
    source: str | None = None,
    method: str | None = None,
    boundaries: Location = None,
    credit: str | None = None,
    db: Location = None,
    progress: Progress = silent,
) -> None:
    """Write the page. `source` and `method` choose the view that it opens with.

    Regions that find no shape in `boundaries` are listed on the page, and in a warning.
    """
    notes = write_report(Path(path), country, source, method, boundaries, credit, db, progress)
    for note in notes if boundaries else ():
        warnings.warn(note, stacklevel=3)
