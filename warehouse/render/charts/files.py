"""An answer's figure as an Altair chart, and as a file for a paper."""

from pathlib import Path
from typing import Any

import altair as alt

from warehouse.render.answer import Answer
from warehouse.render.charts.style import standalone
from warehouse.render.whole_files import staged

# A column of 85 mm then has over 600 dots per inch.
_PNG_SCALE = 6


def chart_of(answer: Answer[Any]) -> alt.LayerChart:
    return standalone(answer.figure(), answer.title)


def save_chart(answer: Answer[Any], path: Path) -> None:
    """As PNG, SVG or PDF, by the extension."""
    import vl_convert

    spec = chart_of(answer).to_dict(validate=False)
    content = {
        ".png": lambda: vl_convert.vegalite_to_png(spec, scale=_PNG_SCALE),
        ".svg": lambda: vl_convert.vegalite_to_svg(spec).encode(),
        ".pdf": lambda: vl_convert.vegalite_to_pdf(spec),
    }[path.suffix.lower()]()
    with staged(path) as folder:
        (folder / path.name).write_bytes(content)
