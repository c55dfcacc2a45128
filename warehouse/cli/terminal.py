"""Print rows, sentences and progress. Data goes to stdout, and all else to stderr."""

import csv
import io
import json
import math
import re
import shutil
import sys
import textwrap
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from decimal import Decimal
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING

from warehouse.answers.answer import Answer
from warehouse.answers.topics import Sentence
from warehouse.database.progress import Progress
from warehouse.outputs import layouts
from warehouse.outputs.layouts import Table
from warehouse.outputs.paper_tables import for_paper
from warehouse.outputs.spreadsheet_text import guarded

if TYPE_CHECKING:
    import rich.progress

_WIDTH = 100
_CONTROL = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]")


def _harmless(text: str) -> str:
    """Control characters in users' text would be commands to the terminal."""
    return _CONTROL.sub(lambda match: repr(match[0])[1:-1], text)


def _width() -> int:
    return min(_WIDTH, shutil.get_terminal_size().columns) if sys.stdout.isatty() else _WIDTH


def say(text: str = "") -> None:
    """A command at the end of a sentence is not wrapped, so that it can be pasted."""
    if isinstance(text, Sentence) and text.command and len(text) > _width():
        say(f"{text.lead}:")
        print(f"  {_harmless(text.command)}")
    else:
        text = _harmless(text)
        indent = "    " * text.startswith("  ")
        print(textwrap.fill(text, _width(), subsequent_indent=indent, break_on_hyphens=False))


def tell(text: str) -> None:
    print(_harmless(text), file=sys.stderr)


def _size(text: str) -> int:
    if text.isascii():
        return len(text)
    from rich.cells import cell_len

    return cell_len(text)


def _unwrapped(table: Table) -> list[str] | None:
    """The lines of a table that fits as it is. Rich takes longer over one than its query does."""
    rows = [table.header, *table.rows]
    widths = [max(map(_size, column)) for column in zip(*rows, strict=True)]
    total = sum(widths) + 2 * (len(widths) - 1)
    if total > _width() or not all("".join(row).isprintable() for row in rows):
        return None
    pads = [str.rjust if table.is_number(i) else str.ljust for i in range(len(widths))]
    header, *lines = (
        "  ".join(
            pad(cell, width + len(cell) - _size(cell))
            for cell, pad, width in zip(row, pads, widths, strict=True)
        )
        for row in rows
    )
    return [
        header,
        ("─" if "utf" in (sys.stdout.encoding or "utf").lower() else "-") * total,
        *lines,
    ]


def _wrapped(table: Table) -> list[str]:
    from rich import box
    from rich.console import Console
    from rich.table import Table as RichTable
    from rich.text import Text

    grid = RichTable(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, collapse_padding=True)
    least = 0
    for index, name in enumerate(table.header):
        cells = [row[index] for row in table.rows if row[index]]
        is_number = table.is_number(index)
        # Only prose may wrap. If a table is still too wide, it runs past the margin uncut.
        words = [word for cell in cells for word in ([cell] if is_number else cell.split())]
        narrowest = max(map(len, [*words, *name.split(), ""]))
        least += narrowest + 2
        grid.add_column(
            Text(_harmless(name)),
            justify="right" if is_number else "left",
            min_width=narrowest,
            overflow="fold",
            no_wrap=max(map(len, [*cells, name])) <= max(narrowest, 12),
        )
    for row in table.rows:
        grid.add_row(*(Text(_harmless(cell)) for cell in row))
    console = Console(width=max(_width(), least))
    with console.capture() as captured:
        console.print(grid)
    return captured.get().splitlines()


def _print_table(table: Table) -> None:
    if table.title:
        say(table.title)
    print("\n".join(line.rstrip() for line in _unwrapped(table) or _wrapped(table)))


def _plain(value: object) -> object:
    """A value that JSON can hold."""
    if isinstance(value, Decimal):
        return float(value)
    if isinstance(value, float) and not math.isfinite(value):
        return None
    return value


def _csv_cell(value: object) -> object:
    return _harmless(guarded(value)) if isinstance(value, str) else value


def present(
    answer: Answer,
    format: str,
    layout: layouts.Layout = layouts.by_question,
    chart: Path | None = None,
) -> None:
    if chart:
        from warehouse.outputs.charts.files import save_chart

        save_chart(answer, chart)
        answer.notes.append(f"Wrote {chart}.")
    for note in answer.notes:
        tell(textwrap.fill(note, _width(), break_on_hyphens=False))
    if format == "table":
        for index, table in enumerate(table for table in layout(answer) if table.header):
            if index or answer.notes:
                print(file=sys.stdout if index else sys.stderr)
            _print_table(table)
        for paragraph in filter(None, (answer.findings, answer.caveats)):
            say()
            for sentence in paragraph:
                say(sentence)
        return
    if format in ("markdown", "latex"):
        print(for_paper(answer, layout(answer), format))
        return
    if format == "json":
        rows = [{name: _plain(value) for name, value in row.items()} for row in answer.rows]
        print(json.dumps(rows, indent=1, default=str))
    else:
        if isinstance(sys.stdout, io.TextIOWrapper) and not sys.stdout.isatty():
            sys.stdout.reconfigure(encoding="utf-8", errors="backslashreplace", newline="")
        writer = csv.writer(sys.stdout, lineterminator="\n")
        for row in (answer.columns, *(row.values() for row in answer.rows)):
            writer.writerow(map(_csv_cell, row))
    for caveat in answer.caveats:
        tell(caveat)


def _bar() -> "rich.progress.Progress":
    from rich import progress as bars
    from rich.console import Console

    bar = bars.Progress(
        bars.TextColumn("{task.description}", markup=False),
        bars.BarColumn(),
        bars.TaskProgressColumn(),
        bars.TimeElapsedColumn(),
        console=Console(stderr=True),
        transient=True,
    )
    bar.add_task("", total=None)
    return bar


@contextmanager
def progress() -> Iterator[Progress]:
    """A bar on a terminal. In a log, one line for each step."""
    if not sys.stderr.isatty():
        seen: set[str] = set()

        def log(step: str, done: int, total: int) -> None:
            if step not in seen:
                seen.add(step)
                tell(f"{step}...")

        yield log
        return
    with ExitStack() as stack:
        start = cache(lambda: stack.enter_context(_bar()))  # Nothing is drawn until a step starts.

        def draw(step: str, done: int, total: int) -> None:
            bar = start()
            bar.tasks[0].total = total or None
            bar.update(bar.task_ids[0], description=_harmless(step), completed=done)

        yield draw
