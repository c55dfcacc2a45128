"""What a module declares so that `files.py` can hand it its grids, and helpers to read them."""

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from loaders.cells.grid import Grid
from loaders.observations.batch import Draft
from loaders.observations.names import fold
from loaders.observations.options import Options


class Format(NamedTuple):
    name: str
    # The position of the header among the grid's rows, or None for a grid of another format.
    find_header: Callable[[Grid, Options], int | None]
    read: Callable[[Grid, int, Draft, Options], None]
    # With none, the source is named after the file.
    source: str | None = None
    citation: str | None = None
    is_hand_made: bool = False
    # Any other is read without what `--map` skips, and gives way to a `--map` that says more.
    takes_mapping: bool = False


def find_row(grid: Grid, *wanted: set[str]) -> int | None:
    """The first row that has a cell from each of these sets of folded names."""
    for index, row in enumerate(grid.top_rows()):
        cells = set(map(fold, row))
        if all(names & cells for names in wanted):
            return index
    return None


def positions(header: Sequence[str], **names: set[str]) -> dict[str, int]:
    """The first column that has one of each role's folded names."""
    found = (
        (role, i) for role in names for i, text in enumerate(header) if fold(text) in names[role]
    )
    return dict(reversed(list(found)))


def records(grid: Grid, header_index: int, draft: Draft) -> Iterator[tuple[int, list[str]]]:
    """The numbered rows under a publisher's header, without its footer.

    A row of another width than the header may have been cut short or shifted, and is refused.
    """
    header = grid.row(header_index)
    width, needed = grid.widths[header_index], max(i for i, text in enumerate(header) if text) + 1
    for index in range(header_index + 1, len(grid.codes)):
        number, row = int(grid.row_numbers[index]), grid.row(index)
        if row == header or not any(row[2 if needed > 2 else 1 :]):
            continue
        if grid.widths[index] < needed or any(row[width:]):
            cause = f"it has {grid.widths[index]} cells, and the header has {needed}."
            draft.refuse([number], draft.place("", grid.sheet), cause)
        else:
            yield number, row
