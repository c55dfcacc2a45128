"""The report: one HTML page that holds its own data, charts and scripts."""

import html
import json
import os
import re
import warnings
from contextlib import suppress
from importlib.metadata import version
from pathlib import Path

from loaders.errors import WarehouseError
from warehouse.database import cache
from warehouse.database.locations import cache_folder
from warehouse.database.progress import Progress, silent
from warehouse.database.reading import Location, reading
from warehouse.questions import places
from warehouse.render.whole_files import staged

_HERE = Path(__file__).parent
_SCRIPTS = ("address.js", "charts.js", "sliders.js", "periods.js", "explorer.js", "page.js")
_EXPOSE_EMBED = "window.vegaEmbed = vegaEmbed;"


def _vega() -> str:
    """The charting script. Bundling it takes seconds, so it is cached."""
    cached = cache_folder() / "vega" / version("vl-convert-python") / "bundle.js"
    with suppress(OSError):
        return cached.read_text(encoding="utf-8")
    import vl_convert

    script = vl_convert.javascript_bundle(_EXPOSE_EMBED)
    cache.keep(cached, script.encode())
    return script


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
    from altair.utils.schemapi import debug_mode

    from warehouse.reports.maps.boundaries import read_boundaries
    from warehouse.reports.story import contents

    shapes = None if boundaries is None else read_boundaries(Path(boundaries), credit)
    if boundaries and path.exists() and path.samefile(boundaries):
        raise WarehouseError(f"{path} is the boundary file itself. Choose another name.")
    with reading(db) as database:
        found = places.stored_country(database, country)
        progress("Drawing the report", 0, 0)
        with debug_mode(False):  # Validating each part of each chart would take most of the time.
            data, notes = contents(database, found, source, method, shapes)
        parts = {
            "country": html.escape(found.name),
            "style": (_HERE / "page.css").read_text(encoding="utf-8"),
            "script": "\n".join((_HERE / name).read_text(encoding="utf-8") for name in _SCRIPTS),
            "notices": html.escape((_HERE / "notices.txt").read_text(encoding="utf-8")),
            "vega": _vega().replace("</script", r"<\/script"),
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
    """Write the page. `source` and `method` take the place of the merged record where they can.

    Regions that find no shape in `boundaries` are listed on the page, and in a warning.
    """
    notes = write_report(Path(path), country, source, method, boundaries, credit, db, progress)
    for note in notes if boundaries else ():
        warnings.warn(note, stacklevel=3)
