"""Our World in Data: Entity, Code and Year, then a column for each series."""

from loaders.agencies.estimates import Figures, find_place, find_series, skip_series
from loaders.cells.formats import Format, find_row, positions, records
from loaders.cells.grid import Grid
from loaders.observations.batch import Draft
from loaders.observations.options import Options

_ROLES = {"country": {"entity"}, "code": {"code"}, "year": {"year"}}
_CITATION = "Our World in Data (ourworldindata.org), from the sources that its chart names."


def _find_header(grid: Grid, options: Options) -> int | None:
    return None if options.mapping else find_row(grid, {"entity"}, {"year"})


def _read(grid: Grid, index: int, draft: Draft, options: Options) -> None:
    header, figures = grid.row(index), Figures(draft, grid.sheet)
    at = positions(header, **_ROLES)
    series = {i: find_series(text) for i, text in enumerate(header) if i not in at.values()}
    for number, row in records(grid, index, draft):
        code = row[at["code"]] if "code" in at else None
        for column, quantity in series.items():
            if row[column] and not quantity:
                skip_series(draft, header[column])
            elif row[column] and quantity and (iso3 := find_place(draft, row[at["country"]], code)):
                figures.estimate(
                    iso3, row[at["year"]], quantity, row[column], number, header[column]
                )


FORMAT = Format("Our World in Data", _find_header, _read, citation=_CITATION)
