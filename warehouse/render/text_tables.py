"""A table as lines of a given width. No cell is ever cut.

Long prose wraps. A table that is still too wide is printed in parts, which repeat its labels.
"""

import textwrap
from collections.abc import Iterator, Sequence
from itertools import zip_longest

from warehouse.render.table import Table, Whole

_GAP = 2
# Text up to this long stays on one line.
_SHORT_TEXT = 32


def _size(text: str) -> int:
    if text.isascii():
        return len(text)
    from rich.cells import cell_len

    return cell_len(text)


def _wrapped(cell: str, width: int) -> list[str]:
    if isinstance(cell, Whole) or _size(cell) <= width:
        return [cell]
    return textwrap.wrap(cell, width, break_long_words=False, break_on_hyphens=False)


def _width_of(cells: Sequence[str], limit: int) -> int:
    return max((_size(line) for cell in cells for line in _wrapped(cell, limit)), default=0)


def _total(widths: Sequence[int]) -> int:
    return sum(widths) + _GAP * (len(widths) - 1)


def _columns(table: Table) -> list[list[str]]:
    columns = [list(column) for column in zip(table.header, *table.rows, strict=True)]
    for index, column in enumerate(columns):
        if table.is_number(index) and any(cell.endswith(("*", "~")) for cell in column):
            # Digits stay under each other, and the marks hang to their right.
            column[1:] = [cell if cell.endswith(("*", "~")) else f"{cell} " for cell in column[1:]]
    return columns


def _parts(table: Table, narrowest: list[int], width: int) -> list[list[int]]:
    """The columns of each part."""
    labels = [0]
    if len(narrowest) > 2 and not table.is_number(1) and _total(narrowest[:2]) <= width // 2:
        labels.append(1)
    parts = [list(labels)]
    for column in range(len(labels), len(narrowest)):
        is_full = _total([narrowest[index] for index in (*parts[-1], column)]) > width
        if is_full and parts[-1] != labels:
            parts.append(list(labels))
        parts[-1].append(column)
    return parts


def _lines(columns: list[list[str]], is_right: list[bool], width: int, rule: str) -> Iterator[str]:
    limit = max(_width_of(column, width * 1000) for column in columns)
    widths = [_width_of(column, limit) for column in columns]
    while _total(widths) > width and limit > _SHORT_TEXT:
        limit = max(_SHORT_TEXT, min(limit - 1, width))
        widths = [_width_of(column, limit) for column in columns]
    for number, row in enumerate(zip(*columns, strict=True)):
        for line in zip_longest(*(_wrapped(cell, limit) for cell in row), fillvalue=""):
            padded = []
            for text, room, right in zip(line, widths, is_right, strict=True):
                space = " " * (room - _size(text))
                padded.append(space + text if right else text + space)
            yield (" " * _GAP).join(padded).rstrip()
        if number == 0:
            yield rule * min(_total(widths), width)


def text_lines(table: Table, width: int, rule: str = "─") -> Iterator[str]:
    columns = _columns(table)
    narrowest = [_width_of(column, _SHORT_TEXT) for column in columns]
    for number, part in enumerate(_parts(table, narrowest, width)):
        if number:
            yield ""
        is_right = [table.is_number(index) for index in part]
        yield from _lines([columns[index] for index in part], is_right, width, rule)
