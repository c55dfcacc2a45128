"""What a module declares so that `files.py` can hand it the grids of its format."""

from collections.abc import Callable
from typing import NamedTuple

from loaders.cells.grid import Grid
from loaders.observations.batch import Draft
from loaders.observations.options import Options


class Format(NamedTuple):
    name: str
    # The position of the header among the grid's rows, or None for a grid of another format.
    find_header: Callable[[Grid, Options], int | None]
    read: Callable[[Grid, int, Draft, Options], None]
    # With none, the source is named after the file.
    source: str | None = None
    citation: str | None = None
