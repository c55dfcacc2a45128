"""The rows of a sheet's table: without notes, and with the cells that mean 'as above' filled."""

import re
from collections.abc import Collection, Mapping
from dataclasses import dataclass, replace

import numpy as np

from loaders.cells.grid import Codes, Grid
from loaders.observations.batch import Draft
from loaders.observations.countries import is_country
from loaders.sheets.layout import Column, Role
from loaders.sheets.mapping import is_skip

_OPTIONAL = (
    *(Role.EVIDENCE, Role.ESTIMATOR, Role.DERIVATION, Role.NOTE),
    *(Role.STANDARD_ERROR, Role.SAMPLE_SIZE, Role.PARENT),
)
_NOTE = re.compile(r"[*†‡#¹²³(\[]|(notes?|sources?|footnotes?|n\.?b\.?)\b|\w[.)] \D", re.I)


@dataclass(frozen=True)
class Body:
    grid: Grid
    codes: Codes
    # As a spreadsheet numbers them.
    rows: Codes
    # The codes from this one on are of texts that the user stated, or that we made.
    first_made_code: int

    def texts(self, position: int) -> list[str]:
        """The distinct texts in a column, without the empty one."""
        return [self.grid.texts[code] for code in np.unique(self.codes[:, position]) if code]

    def code(self, text: str) -> int:
        """A code for a text that no cell of the sheet need have."""
        self.grid.texts.append(text)
        return len(self.grid.texts) - 1 if text else 0

    def place(self, draft: Draft, column: Column) -> int:
        """A column as its header spells it, for messages."""
        return draft.place(f"column {column.header or column.position + 1}", self.grid.sheet)

    def with_meanings(
        self, columns: list[Column], cells: Mapping[int, Mapping[int, str]], draft: Draft
    ) -> "Body":
        """A skipped label takes its row with it. A skipped mark among figures is a blank."""
        if not cells:
            return self
        codes, is_kept = self.codes.copy(), np.ones(len(self.rows), bool)
        for position, meanings in cells.items():
            is_label = columns[position].role not in (
                Role.VALUE,
                Role.STANDARD_ERROR,
                Role.SAMPLE_SIZE,
            )
            for code, meaning in meanings.items():
                own = self.codes[:, position] == code
                codes[own, position] = 0 if is_skip(meaning) else self.code(meaning)
                if is_skip(meaning) and is_label:
                    draft.skip("rows, as asked", self.grid.texts[code], int(np.sum(own & is_kept)))
                    is_kept &= ~own
        return replace(self, codes=codes[is_kept], rows=self.rows[is_kept])


def from_above(cells: Codes, inherits: np.ndarray) -> Codes:
    return cells[np.maximum.accumulate(np.where(inherits, 0, np.arange(len(cells))))]


def _fill_down(codes: Codes, at: Mapping[Role, int]) -> None:
    """A blank country is the one above, unless the row names another place by its code."""
    country = codes[:, at[Role.COUNTRY]]
    is_continued = country == 0
    if Role.COUNTRY_ISO3 in at:
        iso3 = codes[:, at[Role.COUNTRY_ISO3]]
        is_continued &= (iso3 == 0) | (iso3 == from_above(iso3, is_continued))
    for role in (Role.SURVEY, Role.YEAR, Role.START_YEAR, Role.END_YEAR, Role.DIMENSION):
        if role in at:
            cells = codes[:, at[role]]
            wanted = codes[:, at.get(Role.SUBGROUP, 0)] != 0 if role is Role.DIMENSION else True
            if role is not Role.YEAR or Role.SURVEY not in at:
                cells[:] = from_above(cells, is_continued & (cells == 0) & wanted)
    country[:] = from_above(country, is_continued)


def find_body(
    grid: Grid, header_index: int, columns: list[Column], stated: Collection[int], draft: Draft
) -> Body:
    """A cell whose code is among those `stated` is a label, however like a note it looks."""
    at = {column.role: column.position for column in reversed(columns)}
    below = slice(header_index + 1, None)
    codes, rows, widths = grid.codes[below], grid.row_numbers[below], grid.widths[below]

    def is_like_a_note(code: int) -> bool:
        return code not in stated and bool(_NOTE.match(grid.texts[code]))

    first = codes[np.arange(len(codes)), (codes != 0).argmax(axis=1)]
    is_lone = (codes != 0).sum(axis=1) == 1
    is_note = (codes == grid.codes[header_index]).all(axis=1)
    if not columns[0].header or columns[0].role is Role.COUNTRY:
        is_note |= np.isin(codes[:, 0], list(filter(is_like_a_note, np.unique(codes[:, 0]))))
    # A lone cell in the column of countries or measures may head the rows below it.
    is_heading = is_lone & (first == codes[:, at.get(Role.COUNTRY, 0)])
    if Role.MEASURE in at:
        is_heading |= is_lone & (first == codes[:, at[Role.MEASURE]])
    for index in np.flatnonzero(is_lone & ~is_note):
        is_heading[index] &= not is_like_a_note(first[index])
        is_note[index] = (
            not is_heading[index] and sum(map(str.isalpha, grid.texts[first[index]])) > 3
        )
    notes = np.count_nonzero(is_note) + sum(
        not is_country(grid.texts[code]) for code in first[is_heading & ~is_note]
    )
    draft.skipped["notes and repeated headers"] += int(notes)
    codes, rows, widths, is_heading = (a[~is_note] for a in (codes, rows, widths, is_heading))
    if Role.COUNTRY in at:
        _fill_down(codes, at)

    width = max((column.position for column in columns if column.header), default=0) + 1
    # People leave off the empty cells at a row's end. Where a value could have stood there, the
    # row may as well have been cut short or shifted.
    needed = max((c.position for c in columns[:width] if c.role not in _OPTIONAL), default=0)
    is_ragged = ~is_heading & (
        (widths <= needed) | codes[:, grid.widths[header_index] :].any(axis=1)
    )
    for count in np.unique(widths[is_ragged]):
        cause = f"it has {count} cells, and the header has {width}."
        hint = " A comma inside a number or a name needs quotes." if count > width else ""
        found = rows[is_ragged & (widths == count)].tolist()
        draft.refuse(found, draft.place("", grid.sheet), cause + hint)
    # A heading of measures stays, for the ages under it. It has no figure.
    is_of_measures = codes[:, at[Role.MEASURE]] != 0 if Role.MEASURE in at else False
    kept = (~is_heading | is_of_measures) & ~is_ragged
    return Body(grid, codes[kept], rows[kept], len(grid.texts))
