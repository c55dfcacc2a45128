"""An answer's DataFrame as a figure or a table for a paper."""

from collections.abc import Iterator
from contextlib import contextmanager
from importlib import import_module
from typing import TYPE_CHECKING, Any, Literal

from loaders.errors import BadValue
from loaders.observations.names import listed
from warehouse.render.answer import Answer, listing
from warehouse.render.paper_tables import for_paper

if TYPE_CHECKING:
    import altair as alt
    import pandas as pd


def _of_frame(frame: "pd.DataFrame") -> Answer[Any]:
    """The inverse of `Answer.frame`. Only some of its rows no longer bear its findings out."""
    # pandas turns a column of years into floats if it has a null.
    whole = frame.convert_dtypes().astype(object)
    cells = whole.where(whole.notna(), None).to_dict("records")
    rows = [{str(name): value for name, value in row.items()} for row in cells]
    title, caveats = frame.attrs.get("title", ""), frame.attrs.get("caveats", [])
    question = frame.attrs.get("question", "")
    if not question.isidentifier():
        return listing(rows, title, caveats=caveats)
    view = import_module(f"warehouse.questions.{question}").VIEW
    findings = frame.attrs.get("findings", []) if frame.attrs.get("rows") == len(rows) else []
    return Answer(view.of_rows(rows), view, title, findings, caveats)


@contextmanager
def _answer(frame: "pd.DataFrame") -> Iterator[Answer[Any]]:
    if frame.empty:
        raise BadValue("The frame has no rows.")
    had = frame.attrs.get("columns", ())
    try:
        yield _of_frame(frame)
    except (KeyError, TypeError, ValueError, AttributeError, AssertionError):
        if not (lacking := [repr(name) for name in had if name not in frame.columns]):
            raise
        raise BadValue(
            f"The frame lacks {listed(lacking, 5)}, which its question gave it."
        ) from None


def chart(frame: "pd.DataFrame") -> "alt.LayerChart":
    """The Altair chart of an answer, as `--chart` and the report draw it."""
    from warehouse.render.charts.files import chart_of

    with _answer(frame) as answer:
        return chart_of(answer)


def table(frame: "pd.DataFrame", format: Literal["markdown", "latex"] = "markdown") -> str:
    """An answer's tables and their notes, as `--format markdown` or `latex` prints them."""
    if format not in ("markdown", "latex"):
        raise BadValue(f"The format is markdown or latex, not {format!r}.")
    with _answer(frame) as answer:
        return for_paper(answer, format)
