"""Print rows, sentences and progress. Data goes to stdout, and all else to stderr."""

import csv
import io
import json
import math
import os
import re
import shutil
import sys
import textwrap
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from decimal import Decimal
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING, Any

from warehouse.database.progress import Progress
from warehouse.render.answer import Answer, ShortAnswer
from warehouse.render.paper_tables import for_paper
from warehouse.render.spreadsheet_text import guarded
from warehouse.render.table import Table, Whole
from warehouse.render.text_tables import text_lines
from warehouse.render.topics import Sentence, Topic, not_about

if TYPE_CHECKING:
    import rich.progress

_WIDEST_PROSE = 100
# Stands for a space inside a command, where a line must not break.
_GLUE = "\x00"
_CONTROL = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]")


def _harmless(text: str) -> str:
    """Control characters in users' text would be commands to the terminal."""
    return _CONTROL.sub(lambda match: repr(match[0])[1:-1], text)


def _width() -> int:
    """Of the terminal. A pipe has that of COLUMNS, or 80."""
    return shutil.get_terminal_size().columns


def _filled(text: str) -> str:
    glued = re.sub("`[^`]*`", lambda command: command[0].replace(" ", _GLUE), _harmless(text))
    return textwrap.fill(
        glued,
        min(_WIDEST_PROSE, _width()),
        subsequent_indent="    " if text.startswith("  ") else "",
        break_long_words=False,
        break_on_hyphens=False,
    ).replace(_GLUE, " ")


def say(text: str = "") -> None:
    """A command at the end of a sentence has its own line, so that it can be pasted."""
    if isinstance(text, Sentence) and text.command:
        print(_filled(f"{text.lead}:"))
        print(f"  {_harmless(text.command)}")
    else:
        print(_filled(text))


def say_line(text: str) -> None:
    """Not wrapped."""
    print(_harmless(text))


def tell(text: str) -> None:
    print(_harmless(text), file=sys.stderr)


def _print_table(table: Table, width: int) -> None:
    def shown(cell: str) -> str:
        text = _harmless(cell).replace("\n", " ").replace("\t", " ")
        return Whole(text) if isinstance(cell, Whole) else text

    if table.title:
        say(table.title)
    header, *rows = [list(map(shown, row)) for row in (table.header, *table.rows)]
    rule = "─" if "utf" in (sys.stdout.encoding or "utf").lower() else "-"
    print("\n".join(text_lines(Table("", header, rows), width, rule)))
    if table.key:
        say(table.key)


def _print_short(short: ShortAnswer) -> None:
    if short.finding:
        say(short.finding)
        say()
    if short.table.rows:
        _print_table(short.table, _width())
        say()
    for caveat in short.caveats:
        say(caveat)
    say(f"{short.sources} More: --details")


def _print_in_full(answer: Answer[Any]) -> None:
    is_piped = not sys.stdout.isatty() and "COLUMNS" not in os.environ
    width = _width()
    if is_piped:  # A query's rows stay on one line each, for other programs.
        width = sys.maxsize // 1000 if answer.numbers is not None else _WIDEST_PROSE
    for index, table in enumerate(answer.tables()):
        if index:
            print()
        _print_table(table, width)
    for paragraph in filter(None, (answer.findings, answer.caveats)):
        say()
        for sentence in paragraph:
            say(sentence)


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
    answer: Answer[Any],
    format: str,
    chart: Path | None = None,
    details: bool = False,
) -> None:
    if chart:
        from warehouse.render.charts.files import save_chart

        save_chart(answer, chart)
        answer.notes.append(f"Wrote {chart}.")
    short = answer.short() if format == "table" and not details else None
    for note in not_about(answer.notes, Topic.DETAIL) if short else answer.notes:
        tell(_filled(note))
    if short:
        _print_short(short)
        return
    if format == "table":
        _print_in_full(answer)
        return
    if format in ("markdown", "latex"):
        print(for_paper(answer, format))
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
