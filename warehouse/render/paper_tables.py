"""An answer's tables as Markdown or LaTeX, with its source, method and words as notes."""

import re
from collections.abc import Iterable, Iterator
from typing import Any

from warehouse.render.answer import Answer
from warehouse.render.table import Table

_LATEX = {
    **{character: f"\\{character}" for character in "&%$#_{}"},
    **{character: f"{{{character}}}" for character in "[]*"},  # \\ would take them as options.
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    "`": r"\textasciigrave{}",
    "±": r"$\pm$",
    "×": r"$\times$",
    "−": "$-$",
    "≥": r"$\geq$",
    "≤": r"$\leq$",
}
# A float cannot break across pages, and this many rows leave room for the notes.
_ROWS_A_PAGE = 32
# About as many characters as a line of `article` holds, in each size of type.
_SIZES = {"small": 72, "footnotesize": 78, "scriptsize": 88, "tiny": 104}
_LONGEST_LABEL = 28


def _one_line(text: str) -> str:
    return " ".join(re.sub("[\x00-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]", " ", text).split())


def _notes(answer: Answer[Any], table: Table, is_first: bool) -> list[str]:
    """Every table names its source and method, since it may be pasted alone."""
    subject = [f"{answer.title}."] if answer.view.has_short_answer else []
    if table.key:
        subject.append(f"Marks: {table.key}.")
    if not is_first:
        return [*subject, "See the notes to the first table."] if answer.caveats else subject
    said = [*answer.findings, *answer.caveats] if answer.view.has_short_answer else answer.caveats
    return [*subject, *(re.sub("`((warehouse |--)[^`]*)`", r"\1", text) for text in said)]


def markdown_text(text: str) -> str:
    escaped = re.sub(r"[\\`*\[\]|&~$]|(?<![^\W_])_|_(?![^\W_])", r"\\\g<0>", _one_line(text))
    return escaped.replace("<", "&lt;").replace(">", "&gt;")


def _markdown_table(table: Table, notes: list[str]) -> Iterator[str]:
    header, *rows = [list(map(markdown_text, row)) for row in (table.header, *table.rows)]
    widths = [max(3, *map(len, column)) for column in zip(header, *rows, strict=True)]
    right = list(map(table.is_number, range(len(header))))
    rule = [
        (":" if is_right else "").rjust(width, "-")
        for width, is_right in zip(widths, right, strict=True)
    ]
    if table.title:
        yield f"**{markdown_text(table.title)}**\n"
    for row in (header, rule, *rows):
        cells = zip(row, widths, right, strict=True)
        yield f"| {' | '.join(c.rjust(w) if r else c.ljust(w) for c, w, r in cells)} |"
    if notes:
        yield f"\n*Notes.* {' '.join(map(markdown_text, notes))}"


def latex_text(text: str) -> str:
    escaped = "".join(_LATEX.get(character, character) for character in _one_line(text))
    escaped = re.sub(r'(?<![^\s(])"', "``", escaped).replace('"', "''").replace("( ", "(")
    return re.sub(r"(?<![^\s(])-(?=\d)", "$-$", re.sub("-(?=-)", "-{}", escaped))


def _continued(table: Table) -> str:
    return table.title.removesuffix(" (continued)") + " (continued)"


def _widths(table: Table) -> list[int]:
    return [max(map(len, column)) for column in zip(table.header, *table.rows, strict=True)]


def _size_that_fits(table: Table) -> str | None:
    length = sum(min(width, _LONGEST_LABEL) + 2 for width in _widths(table))
    return next((name for name, most in _SIZES.items() if length <= most), None)


def _narrowed(table: Table) -> list[Table]:
    """A table too wide for any size of type, cut in parts that each repeat its row labels."""
    count = len(table.header)
    labels = next(filter(table.is_number, range(count)), count)
    if _size_that_fits(table) or count - labels < 2:
        return [table]
    middle = (labels + count + 1) // 2
    continued = _continued(table)
    parts = []
    for title, columns in ((table.title, slice(labels, middle)), (continued, slice(middle, None))):
        header, *rows = [[*row[:labels], *row[columns]] for row in (table.header, *table.rows)]
        parts += _narrowed(Table(title, header, rows))
    return parts


def _latex_table(table: Table, notes: list[str]) -> Iterator[str]:
    *earlier, last = _narrowed(table)
    for part in earlier:
        yield from _latex_floats(part, [])
    yield from _latex_floats(last, notes)


def _latex_floats(table: Table, notes: list[str]) -> Iterator[str]:
    def line(cells: Iterable[str]) -> str:
        return " & ".join(map(latex_text, cells)) + r" \\"

    columns = "".join(
        "r" if table.is_number(index) else r"p{0.27\linewidth}" if width > _LONGEST_LABEL else "l"
        for index, width in enumerate(_widths(table))
    )
    size = _size_that_fits(table) or "tiny"
    for start in range(0, len(table.rows) or 1, _ROWS_A_PAGE):
        if start:
            yield r"\clearpage"
        yield r"\begin{table}[htbp]"
        yield rf"\caption{{{latex_text(_continued(table) if start else table.title)}}}"
        yield rf"\centering\{size}\setlength{{\tabcolsep}}{{4pt}}"
        yield from (rf"\begin{{tabular}}{{{columns}}}", r"\toprule", line(table.header))
        yield from (r"\midrule", *map(line, table.rows[start : start + _ROWS_A_PAGE]))
        yield from (r"\bottomrule", r"\end{tabular}")
        if notes and start + _ROWS_A_PAGE >= len(table.rows):
            yield r"\par\smallskip\raggedright\footnotesize\emph{Notes.}"
            yield from map(latex_text, notes)
        yield r"\end{table}"


def for_paper(answer: Answer[Any], format: str) -> str:
    """`format` is 'markdown' or 'latex'."""
    write = _latex_table if format == "latex" else _markdown_table
    written = [
        "\n".join(write(table, _notes(answer, table, is_first=not index)))
        for index, table in enumerate(answer.tables())
    ]
    text = "\n\n".join(written)
    return f"% Needs the package booktabs.\n{text}" if format == "latex" else text
