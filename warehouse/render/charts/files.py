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


def drawn(answer: Answer[Any], extension: str) -> bytes:
    """As .png, .svg or .pdf."""
    import vl_convert

    spec = chart_of(answer).to_dict(validate=False)
    if extension == ".png":
        return vl_convert.vegalite_to_png(spec, scale=_PNG_SCALE)
    if extension == ".svg":
        return vl_convert.vegalite_to_svg(spec).encode()
    return vl_convert.vegalite_to_pdf(spec)


def save_chart(answer: Answer[Any], path: Path) -> None:
    content = drawn(answer, path.suffix.lower())
    with staged(path) as folder:
        (folder / path.name).write_bytes(content)
