"""Find what `--map` names in a sheet, and give it the meaning that the user stated."""

import re
from collections.abc import Callable, Collection, Mapping
from dataclasses import replace

import numpy as np

from loaders.cells.grid import Grid
from loaders.errors import BadValue
from loaders.observations.countries import is_country
from loaders.observations.names import fold, reference, tidy
from loaders.observations.options import Doubt, Suggestion
from loaders.observations.vocabulary import CONTRACEPTIVES
from loaders.sheets.layout import STATED, Column, Meaning, Role
from loaders.sheets.meanings import dimension_of, is_age, is_measure, is_survey, stated_meaning

_ROLES = {
    fold(name): Role(row["column"])
    for row in reversed(reference("columns"))
    for name in f"{row['fallbacks']}|{row['aliases']}|{row['column']}".split("|")
    if name
} | {"skip": Role.SKIP, "marital status": Role.MARITAL_STATUS}
# Whether a meaning is of the kind that a column holds.
_FITS: dict[Role, Callable[[str], bool]] = {
    Role.COUNTRY: is_country,
    Role.AGE: is_age,
    Role.MEASURE: is_measure,
    Role.CONTRACEPTIVE: lambda text: fold(text) in CONTRACEPTIVES,
    **dict.fromkeys((Role.SURVEY, Role.YEAR, Role.START_YEAR, Role.END_YEAR), is_survey),
}
_NUMBER = re.compile(r"[-+]?[\d.,]+%?")


def is_skip(meaning: str) -> bool:
    return fold(meaning) == Role.SKIP


def role_named(meaning: str) -> Role | None:
    return _ROLES.get(fold(meaning))


class Statements:
    """The part of `--map` that one sheet holds."""

    def __init__(self, grid: Grid, mapping: Mapping[str, str]) -> None:
        self.grid, self.mapping = grid, mapping
        # The keys that have been given effect.
        self.used: set[str] = set()
        self._keys: dict[str, str] = {}
        texts = [*grid.texts[1:], grid.sheet] if mapping else []
        # A key takes the texts that are spelled most like it, and no text is taken twice.
        for spelling in (tidy, str.casefold, fold):
            waiting = {spelling(key): key for key in mapping if key not in self._keys.values()}
            waiting = {name: key for name, key in waiting.items() if name and not _is_position(key)}
            for text in texts if waiting else ():
                if spelling(text) in waiting:
                    self._keys.setdefault(text, waiting[spelling(text)])
        of_case = {key.casefold(): key for key in self._keys.values()}
        self._keys = {
            t: of_case[t.casefold()] for t in texts if t.casefold() in of_case
        } | self._keys

    @property
    def keys(self) -> set[str]:
        """Those that match any text of the sheet."""
        return {*self._keys.values(), *filter(_is_position, self.mapping)}

    def peek(self, text: str) -> str | None:
        return self.mapping[self._keys[text]] if text in self._keys else None

    def take(self, text: str) -> str | None:
        if text in self._keys:
            self.used.add(self._keys[text])
        return self.peek(text)

    def of_header(self, header: list[str]) -> dict[int, str]:
        """By position. A key that names a header names no cell."""
        meanings = {place: found for place, text in enumerate(header) if (found := self.take(text))}
        for key in filter(_is_position, self.mapping):
            if 0 < int(key[1:]) <= len(header):
                meanings[int(key[1:]) - 1] = self.mapping[key]
                self.used.add(key)
        self._keys = {t: key for t, key in self._keys.items() if key not in self.used}
        return meanings

    def codes(self) -> dict[int, str]:
        """The key of each cell's code."""
        texts = self.grid.texts if self._keys else []
        return {code: self._keys[text] for code, text in enumerate(texts) if text in self._keys}

    def of_cells(self, columns: list[Column], codes: np.ndarray) -> dict[int, dict[int, str]]:
        """If a text stands in several columns, its meaning goes to those that it suits best."""
        cells: dict[int, dict[int, str]] = {}
        for code, key in self.codes().items():
            meaning, text = self.mapping[key], self.grid.texts[code]
            holding = [column for column in columns if (codes[:, column.position] == code).any()]
            ranks = [_suitability(column, text, meaning) for column in holding]
            for column, rank in zip(holding, ranks, strict=True):
                if rank and rank == max(ranks):
                    cells.setdefault(column.position, {})[code] = meaning
                    self.used.add(key)
        return cells


def _is_position(key: str) -> bool:
    return bool(re.fullmatch(r"#\d{1,4}", key))


def _suitability(column: Column, text: str, meaning: str) -> int:
    """0 if the cell is to stay as it is, as a figure does."""
    if column.role in (Role.VALUE, Role.STANDARD_ERROR, Role.SAMPLE_SIZE):
        return int(is_skip(meaning) and not _NUMBER.fullmatch(text))
    if column.role in (Role.SKIP, Role.NOTE):
        return int(is_skip(meaning))
    if is_skip(meaning):
        return 2
    if column.role in _FITS:
        return 4 if _FITS[column.role](meaning) else 2
    return 3


def stated_column(
    column: Column, text: str, cells: list[str], countries: Collection[str]
) -> Column:
    """`text` is the meaning that the user gave its header."""
    role, dimension = role_named(text), dimension_of(text)
    kind, _, name = text.partition(":")
    if name and role_named(kind) is Role.SUBGROUP:
        role, dimension = Role.SUBGROUP, name.strip()
    if dimension or role is Role.SUBGROUP:
        meaning = Meaning(dimension=dimension or "")
        if all(map(_NUMBER.fullmatch, cells)) and any(re.search(r"[.,]\d*[1-9]", c) for c in cells):
            # These are no names, so the header is the subgroup's.
            return column.taking(Role.VALUE, STATED, meaning._replace(subgroup=column.header))
        return column.taking(Role.SUBGROUP, STATED, meaning)
    if role:
        return column.taking(role, STATED)
    try:
        return column.taking(Role.VALUE, STATED, stated_meaning(text, countries))
    except BadValue as error:
        return column._replace(why=STATED, question=Doubt(str(error), Suggestion()))


def without_skipped(grid: Grid, header_index: int, statements: Statements) -> Grid:
    """For a publisher's table: the columns and the rows that the user skips are gone."""
    skipped = [code for code, key in statements.codes().items() if is_skip(statements.mapping[key])]
    if not skipped:
        return grid
    is_named = np.isin(grid.codes, skipped)
    is_kept = ~is_named.any(axis=1) | (np.arange(len(is_named)) <= header_index)
    codes = np.where(is_named[header_index], 0, grid.codes)[is_kept]
    return replace(
        grid, codes=codes, row_numbers=grid.row_numbers[is_kept], widths=grid.widths[is_kept]
    )
