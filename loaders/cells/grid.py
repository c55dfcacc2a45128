"""The cells of a sheet or text file, with each distinct text held, and later parsed, once."""

from array import array
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import chain, islice

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from loaders.cells import limits
from loaders.observations.names import tidy

Codes = NDArray[np.integer]
HEADER_SEARCH_ROWS = 50


@dataclass(frozen=True)
class Grid:
    """`codes[row, column]` is a position in `texts`, and 0 is the empty cell."""

    sheet: str
    codes: Codes
    texts: list[str]
    row_numbers: Codes
    widths: Codes

    def row(self, index: int) -> list[str]:
        return [self.texts[code] for code in self.codes[index]]

    def top_rows(self) -> list[list[str]]:
        return [self.row(index) for index in range(min(HEADER_SEARCH_ROWS, len(self.codes)))]


class _Texts(dict[str, int]):
    """The code of each raw text. Texts that differ only in their spaces share one."""

    def __init__(self) -> None:
        super().__init__({"": 0})
        self.clean = [""]

    def __missing__(self, raw: str) -> int:
        text = tidy(raw)
        if text == raw:
            self[raw] = len(self.clean)
            self.clean.append(text)
        else:
            self[raw] = self[text]
        return self[raw]


def _within_limit(name: str, row: Sequence[str]) -> Sequence[str]:
    """A spreadsheet may save thousands of empty columns."""
    filled = max((index + 1 for index, cell in enumerate(row) if cell), default=0)
    limits.check(name, filled, limits.COLUMNS, "columns")
    return row[: limits.COLUMNS]


def make_grid(name: str, sheet: str, rows: Iterable[Sequence[str]]) -> Grid:
    """Blank rows are dropped. The others keep the numbers that a spreadsheet would show."""
    texts = _Texts()
    code_of = texts.__getitem__
    flat, lengths = array("i"), array("i")
    unread = iter(rows)
    while chunk := list(islice(unread, 200)):  # In chunks, so that the loop over cells runs in C.
        if max(map(len, chunk)) > limits.COLUMNS:
            chunk = [_within_limit(name, row) for row in chunk]
        flat.fromlist(list(map(code_of, chain.from_iterable(chunk))))
        lengths.extend(map(len, chunk))
    widths = np.frombuffer(lengths, np.int32)
    width = int(widths.max(initial=1))
    limits.check(name, len(widths) * width, limits.CELLS, "cells")
    codes = np.zeros((len(widths), width), np.int32)
    codes[np.arange(width) < widths[:, None]] = np.frombuffer(flat, np.int32)
    kept = np.flatnonzero(codes.any(axis=1)).astype(np.int32)
    return Grid(sheet, codes[kept], texts.clean, kept + 1, widths[kept])


def distinct(*columns: Codes) -> tuple[Codes, Codes]:
    """Number the distinct combinations in some columns: each row's number, and each first row."""
    numbers = np.zeros(len(columns[0]), np.int64)
    for column in columns:
        if column.any():
            numbers = pd.factorize(numbers * (int(column.max()) + 1) + column)[0]
    is_first = np.diff(np.maximum.accumulate(numbers), prepend=-1) > 0
    return numbers.astype(np.int32), np.flatnonzero(is_first)
