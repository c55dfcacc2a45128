"""An answer's figure as an Altair chart, and as a file for a paper."""

from pathlib import Path

import altair as alt

from loaders.errors import WarehouseError
from warehouse.answers.answer import Answer
from warehouse.outputs.charts.figures import BY_QUESTION
from warehouse.outputs.charts.style import standalone
from warehouse.outputs.whole_files import staged

# A column of 85 mm then has over 600 dots per inch.
_PNG_SCALE = 6


def chart_of(answer: Answer) -> alt.LayerChart:
    if answer.question not in BY_QUESTION:
        raise WarehouseError(
            "A chart is of the rows of show, decompose, compare, trend, target, simulate, plan or "
            "verify, with their `attrs`."
        )
    return standalone(BY_QUESTION[answer.question](answer), answer.title)


def save_chart(answer: Answer, path: Path) -> None:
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
