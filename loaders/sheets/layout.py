"""Find the table in a person's sheet: its data rows, and cells that mean 'as above'."""

import re
from dataclasses import dataclass, replace

import numpy as np

from loaders.cells.grid import Codes, Grid
from loaders.errors import BadValue
from loaders.observations.batch import Draft
from loaders.observations.countries import is_country
from loaders.observations.names import fold
from loaders.observations.options import Doubt, Options
from loaders.sheets import header as headers

_OPTIONAL = {"evidence", "estimator", "derivation", "standard_error", "sample_size", "parent"}
_NOTE = re.compile(r"[*†‡#¹²³(\[]|(notes?|sources?|footnotes?|n\.?b\.?)\b|\w[.)] \D", re.I)


@dataclass(frozen=True)
class Table:
    grid: Grid
    # As the user mapped it, and as the sheet spells it.
    header: list[str]
    spelled: list[str]
    header_row: int
    named: dict[str, int]
    # A sheet may have several columns of notes, such as Source and Remarks.
    note_columns: list[int]
    body: Codes
    rows: Codes
    # Where years or ages ran across the columns: the place that each row's value came from.
    origins: Codes | None = None

    def texts(self, column: int) -> list[str]:
        """The distinct texts in a column, without the empty one."""
        return [self.grid.texts[code] for code in np.unique(self.body[:, column]) if code]

    def code(self, text: str) -> int:
        """A code for a text that no cell of the sheet need have."""
        self.grid.texts.append(text)
        return len(self.grid.texts) - 1 if text else 0

    def only(self, is_kept: np.ndarray) -> "Table":
        if is_kept.all():
            return self
        origins = None if self.origins is None else self.origins[is_kept]
        return replace(self, body=self.body[is_kept], rows=self.rows[is_kept], origins=origins)

    def with_columns(self, kept: list[int]) -> "Table":
        """Only these columns, which must include every one that has a role."""
        return replace(
            self,
            header=[self.header[index] for index in kept],
            spelled=[self.spelled[index] for index in kept],
            named={role: kept.index(index) for role, index in self.named.items()},
            note_columns=list(map(kept.index, self.note_columns)),
            body=self.body[:, kept],
        )

    def having(self, **roles: Codes) -> "Table":
        """With further columns, in place of any that had these roles."""
        added = {role: len(self.header) + n for n, role in enumerate(roles)}
        spelled = [self.spelled[self.named[r]] if r in self.named else r for r in roles]
        return replace(
            self,
            header=[*self.header, *roles],
            spelled=[*self.spelled, *spelled],
            named=self.named | added,
            body=np.column_stack([self.body, *roles.values()]),
        )

    def refuse_header(self, draft: Draft, column: str | int, cause: str | BadValue) -> None:
        if isinstance(cause, Doubt):
            draft.suggestion |= cause.suggestion
        draft.refuse([self.header_row], self.place(draft, column), str(cause))

    def cells(self, column: str) -> Codes:
        """The codes in a named column, which are all empty if the sheet lacks it."""
        if column in self.named:
            return self.body[:, self.named[column]]
        return np.zeros(len(self.body), np.int32)

    def place(self, draft: Draft, column: str | int) -> int:
        """A column as its header spells it, for messages."""
        index = self.named.get(column) if isinstance(column, str) else column
        name = column if index is None else self.spelled[index] or index + 1
        return draft.place(f"column {name}", self.grid.sheet)


def _from_above(cells: Codes, inherits: np.ndarray) -> Codes:
    return cells[np.maximum.accumulate(np.where(inherits, 0, np.arange(len(cells))))]


def find_table(grid: Grid, header_index: int, draft: Draft, options: Options) -> Table:
    spelled = grid.row(header_index)
    header = [headers.mapped(text, options.mapping) for text in spelled]
    named = headers.named(header, headers.texts_below(grid, header_index))
    note_columns = [i for i, text in enumerate(header) if headers.COLUMNS.get(fold(text)) == "note"]
    below = slice(header_index + 1, None)
    body, rows, widths = grid.codes[below], grid.row_numbers[below], grid.widths[below]

    first = body[np.arange(len(body)), (body != 0).argmax(axis=1)]
    marks = [c for c in np.unique(body[:, 0]) if _NOTE.match(grid.texts[c])]
    leads_with_names = header[0] == "" or named.get("country", -1) == 0
    is_note = np.isin(body[:, 0], marks if leads_with_names else [])
    is_lone = (body != 0).sum(axis=1) == 1
    is_note |= (body == grid.codes[header_index]).all(axis=1)
    # A lone cell in the country column may head the rows below it.
    is_heading = is_lone & (first == body[:, named.get("country", 0)])
    for index in np.flatnonzero(is_lone & ~is_note):
        text = grid.texts[first[index]]
        is_heading[index] &= not _NOTE.match(text)
        is_note[index] = not is_heading[index] and sum(map(str.isalpha, text)) > 3
    notes = np.count_nonzero(is_note) + sum(
        not is_country(grid.texts[code]) for code in first[is_heading & ~is_note]
    )
    draft.skipped["notes and repeated headers"] += int(notes)
    body, rows, widths, is_heading = (a[~is_note] for a in (body, rows, widths, is_heading))

    if "country" in named:
        country = body[:, named["country"]]
        is_continued = country == 0
        for name in ("survey", "dimension"):
            if name in named:
                cells = body[:, named[name]]
                wanted = body[:, named.get("subgroup", 0)] != 0 if name == "dimension" else True
                cells[:] = _from_above(cells, is_continued & (cells == 0) & wanted)
        country[:] = _from_above(country, is_continued)

    width = max(i for i, text in enumerate(header) if text) + 1
    # People leave off the empty cells at a row's end. Where a value could have stood there, the
    # row may as well have been cut short or shifted.
    optional = {named[name] for name in _OPTIONAL & set(named)} | set(note_columns)
    needed = max(set(range(width)) - optional, default=0)
    is_ragged = ~is_heading & (
        (widths <= needed) | body[:, grid.widths[header_index] :].any(axis=1)
    )
    for count in np.unique(widths[is_ragged]):
        cause = f"it has {count} cells, and the header has {width}."
        hint = " A comma inside a number or a name needs quotes." if count > width else ""
        found = rows[is_ragged & (widths == count)].tolist()
        draft.refuse(found, draft.place("", grid.sheet), cause + hint)
    kept = ~is_heading & ~is_ragged
    header_row = int(grid.row_numbers[header_index])
    return Table(grid, header, spelled, header_row, named, note_columns, body[kept], rows[kept])
