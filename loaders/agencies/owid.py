"""Our World in Data: Entity, Code and Year, then a column for each series."""

from contextlib import suppress

from loaders.agencies.estimates import Figures, find_place, skip_series
from loaders.cells.formats import Format, find_row, positions, records
from loaders.cells.grid import Grid
from loaders.errors import BadFile, BadValue, quoted
from loaders.observations.batch import Draft
from loaders.observations.names import fold
from loaders.observations.options import Options, Suggestion
from loaders.observations.vocabulary import Quantity, complete, find_series, parse_header

_ROLES = {"country": {"entity"}, "code": {"code"}, "year": {"year"}}
_CITATION = "Our World in Data (ourworldindata.org), from the sources that its chart names."
# Where a chart carries a figure forward, a second column has the year that it is really of.
_ORIGINAL_YEAR = " original year"


def _measure(name: str) -> Quantity | None:
    with suppress(BadValue):
        return complete(parse_header(name)[0])
    return None


def _find_header(grid: Grid, options: Options) -> int | None:
    """A mapping of anything but its series makes it a person's sheet."""
    index = find_row(grid, {"entity"}, {"year"})
    if index is None or options.header_row not in (0, grid.row_numbers[index]):
        return None
    series = set(map(fold, grid.row(index))).difference(*_ROLES.values())
    is_of_series = (
        fold(key) in series and (name == "skip" or _measure(name))
        for key, name in options.mapping.items()
    )
    return index if all(is_of_series) else None


def _series(
    header: list[str], columns: list[int], draft: Draft, options: Options
) -> dict[int, Quantity | None]:
    mapping = {fold(old): new for old, new in options.mapping.items()}
    series = {
        i: _measure(mapping[fold(header[i])])
        if fold(header[i]) in mapping
        else find_series(header[i])
        for i in columns
    }
    if len(columns) == 1 and not any(series.values()):
        [column] = columns
        if options.measure:
            series[column] = _measure(options.measure)
        elif {"fertility", "tfr"} & set(fold(header[column]).split()) and not mapping:
            draft.suggestion |= Suggestion(measure="tfr")
            raise BadFile(f"{draft.name}: is {quoted(header[column])} the total fertility rate?")
    return series


def _read(grid: Grid, index: int, draft: Draft, options: Options) -> None:
    header, figures = grid.row(index), Figures(draft, grid.sheet)
    at, folded = positions(header, **_ROLES), list(map(fold, header))
    columns = [
        i
        for i, text in enumerate(folded)
        if i not in at.values() and not text.endswith(_ORIGINAL_YEAR)
    ]
    draft.mapped |= set(options.mapping)
    series = _series(header, columns, draft, options)
    years = {
        i: folded.index(folded[i] + _ORIGINAL_YEAR)
        for i in columns
        if folded[i] + _ORIGINAL_YEAR in folded
    }
    for number, row in records(grid, index, draft):
        code = row[at["code"]] if "code" in at else None
        for column, quantity in series.items():
            if row[column] and not quantity:
                skip_series(draft, header[column])
            elif row[column] and quantity and (iso3 := find_place(draft, row[at["country"]], code)):
                year = row[years.get(column, at["year"])] or row[at["year"]]
                figures.estimate(iso3, year, quantity, row[column], number, header[column])


FORMAT = Format("Our World in Data", _find_header, _read, citation=_CITATION, takes_mapping=True)
