"""A layout as lines of 80 characters: each column, a sample of its cells, and its role."""

from itertools import groupby

from loaders.cells.grid import HEADER_SEARCH_ROWS
from loaders.observations.names import listed
from loaders.sheets.body import Body
from loaders.sheets.layout import Column, Layout, Role

_WIDTHS = (21, 19, 34)
_MOST_LINES = 14


def _line(*cells: str) -> str:
    cut = (
        (cell if len(cell) <= width else f"{cell[: width - 1]}…").ljust(width)
        for cell, width in zip(cells, _WIDTHS, strict=True)
    )
    return "  " + "  ".join(cut).rstrip()


def _role(column: Column) -> str:
    if column.question:
        answer = column.question.suggestion.mapping.get(column.name)
        return f"? Is it {answer}?" if answer else "? What is it?"
    if column.role is Role.SKIP:
        return f"skip: {column.why.removeprefix('columns ').removeprefix('that ')}"
    return f"{str(column.meaning) or column.role} ({column.why})"


def _kind(column: Column) -> object:
    """Neighbours of one kind can share a line."""
    if column.question or column.role in (Role.SKIP, Role.VALUE):
        return bool(column.question), column.role
    return column.position


def _shared_line(columns: list[Column], body: Body) -> str:
    first = columns[0]
    codes = dict.fromkeys(
        filter(None, body.codes[: 4 * HEADER_SEARCH_ROWS, first.position].tolist())
    )
    sample = ", ".join(body.grid.texts[code] for code in list(codes)[:6])
    more = f" +{len(columns) - 1} more" if columns[1:] else ""
    return _line(
        first.name[: _WIDTHS[0] - len(more)] + more if more else first.name, sample, _role(first)
    )


def layout_lines(layout: Layout, body: Body) -> list[str]:
    """A wide table is shortened until it fits a screen."""
    columns = [c for c in layout.columns if c.header or body.codes[:, c.position].any()]
    groups, skipped = [[column] for column in columns], []
    if len(groups) > _MOST_LINES:
        skipped = [c.name for c in columns if c.role is Role.SKIP and not c.question]
        columns = [c for c in columns if c.role is not Role.SKIP or c.question]
        groups = [[column] for column in columns]
    if len(groups) > _MOST_LINES:
        groups = [list(alike) for _, alike in groupby(columns, _kind)]
    sheet = f" of sheet {body.grid.sheet}" if body.grid.sheet else ""
    lines = [f"The header is row {layout.header_row}{sheet}:", _line("Column", "Cells", "Role")]
    lines += [_shared_line(group, body) for group in groups[:_MOST_LINES]]
    if rest := sum(map(len, groups[_MOST_LINES:])):
        lines.append(f"  And {rest} more columns.")
    if skipped:
        lines.append(f"  {len(skipped)} skipped: {listed(skipped, 4)}"[:80])
    return lines
