"""The report: one HTML page that holds its own data, charts and scripts."""

import html
import json
import os
import re
from pathlib import Path

from warehouse.answers import request
from warehouse.database.progress import Progress, silent
from warehouse.database.reading import Location, reading
from warehouse.outputs.whole_files import staged

_HERE = Path(__file__).parent
_EXPOSE_EMBED = "window.vegaEmbed = vegaEmbed;"


def report(
    path: str | os.PathLike[str],
    country: str = "Bangladesh",
    *,
    source: str | None = None,
    method: str | None = None,
    db: Location = None,
    progress: Progress = silent,
) -> None:
    """Write the page. `source` and `method` choose the view that it opens with."""
    import vl_convert

    from warehouse.outputs.report.views import contents

    with reading(db) as database:
        found = request.stored_country(database, country)
        progress("Drawing the report", 0, 0)
        parts = {
            "country": html.escape(found["country"]),
            "style": (_HERE / "page.css").read_text(encoding="utf-8"),
            "script": (_HERE / "page.js").read_text(encoding="utf-8"),
            "vega": vl_convert.javascript_bundle(_EXPOSE_EMBED).replace("</script", r"<\/script"),
            # With no < in it, nothing in the data can end its element.
            "data": json.dumps(contents(database, found, source, method)).replace("<", r"\u003c"),
        }
        template = (_HERE / "page.html").read_text(encoding="utf-8")
        page = re.sub(r"\{\{ (\w+) \}\}", lambda match: parts[match[1]], template)
        with staged(Path(path), database) as folder:
            (folder / Path(path).name).write_text(page, encoding="utf-8")
