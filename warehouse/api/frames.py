"""An answer as a DataFrame that a notebook displays as the short answer."""

import textwrap
from html import escape
from typing import Any

import pandas as pd

from warehouse.render.answer import Answer, ShortAnswer
from warehouse.render.text_tables import text_lines

_WIDTH = 80


def _html(short: ShortAnswer) -> str:
    table = short.table

    def row(cells: Any, tag: str) -> str:
        sides = ("right" if table.is_number(index) else "left" for index in range(len(cells)))
        tags = (
            f'<{tag} style="text-align: {side}">{escape(cell)}</{tag}>'
            for cell, side in zip(cells, sides, strict=True)
        )
        return f"<tr>{''.join(tags)}</tr>"

    notes = "<br>".join(map(escape, filter(None, (table.key, *short.caveats, short.sources))))
    return (
        f"<p>{escape(short.finding)}</p><table><caption>{escape(table.title)}</caption>"
        f"<thead>{row(table.header, 'th')}</thead>"
        f"<tbody>{''.join(row(cells, 'td') for cells in table.rows)}</tbody></table>"
        f"<p><small>{notes}</small></p>"
    )


def _text(short: ShortAnswer) -> str:
    table = short.table
    lines = [textwrap.fill(short.finding, _WIDTH), "", table.title]
    if table.rows:
        lines += text_lines(table, _WIDTH)
    notes = filter(None, (table.key, *short.caveats, short.sources))
    return "\n".join([*lines, *(textwrap.fill(note, _WIDTH) for note in notes)])


class AnswerFrame(pd.DataFrame):
    """Whatever is made from it is a plain DataFrame, and so is its display once it is changed."""

    _internal_names_set = pd.DataFrame._internal_names_set | {"_shown"}  # type: ignore[attr-defined]
    _shown: tuple[ShortAnswer, pd.DataFrame] | None = None

    @property
    def _constructor(self) -> type[pd.DataFrame]:
        return pd.DataFrame

    def _short(self) -> ShortAnswer | None:
        return self._shown[0] if self._shown and self._shown[1].equals(self) else None

    def _repr_html_(self) -> str | None:
        short = self._short()
        return _html(short) if short else super()._repr_html_()  # type: ignore[misc]

    def __repr__(self) -> str:
        short = self._short()
        return _text(short) if short else super().__repr__()


def displayed(answer: Answer[Any]) -> pd.DataFrame:
    frame, short = answer.frame(), answer.short()
    if short is None:
        return frame
    shown = AnswerFrame(frame)
    shown.attrs = frame.attrs
    shown._shown = short, frame.copy()
    return shown
