"""An answer's DataFrame as a figure or a table for a paper."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, Literal

from loaders.errors import BadValue
from warehouse.answers.answer import Answer
from warehouse.outputs import layouts
from warehouse.outputs.paper_tables import for_paper

if TYPE_CHECKING:
    import altair as alt
    import pandas as pd


@contextmanager
def _answer(frame: "pd.DataFrame") -> Iterator[Answer]:
    if frame.empty:
        raise BadValue("The frame has no rows.")
    try:
        yield Answer.of_frame(frame)
    except KeyError as error:
        raise BadValue(f"The frame lacks {error}, which its question gave it.") from None


def chart(frame: "pd.DataFrame") -> "alt.LayerChart":
    """The Altair chart of an answer, as `--chart` and the report draw it."""
    from warehouse.outputs.charts.files import chart_of

    with _answer(frame) as answer:
        return chart_of(answer)


def table(frame: "pd.DataFrame", format: Literal["markdown", "latex"] = "markdown") -> str:
    """An answer's tables and their notes, as `--format markdown` or `latex` prints them."""
    if format not in ("markdown", "latex"):
        raise BadValue(f"The format is markdown or latex, not {format!r}.")
    with _answer(frame) as answer:
        return for_paper(answer, layouts.by_question(answer), format)
