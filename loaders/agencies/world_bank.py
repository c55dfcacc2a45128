"""The World Bank's downloads, and DataBank's, with years, series or countries as the columns."""

import re

from loaders.agencies.estimates import Figures, find_place, skip_series
from loaders.cells.formats import Format, positions, records
from loaders.cells.grid import Grid
from loaders.cells.numbers import MISSING
from loaders.observations.batch import Draft
from loaders.observations.options import Options
from loaders.observations.vocabulary import find_series

_ROLES = {
    "country": {"country name", "country"},
    "country_code": {"country code"},
    "series": {"series name", "indicator name", "series"},
    "series_code": {"series code", "indicator code"},
    "year": {"time", "year"},
    "year_code": {"time code"},
    "value": {"value"},
}
_HEADINGS = {
    ("year", "year_code"): re.compile(r"(?:x?(\d{4}))(?: \[(YR\d{4})\])?", re.IGNORECASE),
    ("series", "series_code"): re.compile(r"(.*) \[(\w+(?:\.\w+)+)\]"),
    ("country", "country_code"): re.compile(r"(.*) \[(\w{3})\]"),
}


def _heading(text: str) -> dict[str, str]:
    """What a column's header says of each figure under it."""
    for roles, pattern in _HEADINGS.items():
        if match := pattern.fullmatch(text):
            return dict(zip(roles, match.groups(""), strict=True))
    return {}


def _find_header(grid: Grid, options: Options) -> int | None:
    for index, row in enumerate(grid.top_rows()):
        headings = [_heading(text) for text in row]
        roles = {*positions(row, **_ROLES), *(role for found in headings for role in found)}
        is_stamped = "series_code" in roles or any(found.get("year_code") for found in headings)
        is_whole = all({name, f"{name}_code"} & roles for name in ("country", "series"))
        if is_stamped and is_whole and "year" in roles:
            return index
    return None


def _citation(grid: Grid) -> str:
    """The download names its database and date above the table, and DataBank below it."""
    ends = [*grid.top_rows()[:4], *map(grid.row, range(-min(3, len(grid.codes)), 0))]
    text = "\n".join(": ".join(filter(None, row[:2])) for row in ends)
    name = re.search(r"(?:Data Source|Data from database): (.*)", text, re.IGNORECASE)
    day = re.search(r"Last Updated(?: Date)?: (.*)", text, re.IGNORECASE)
    return f"World Bank, {name[1] if name else 'DataBank'}" + (
        f", updated {day[1]}." if day else "."
    )


def _read(grid: Grid, index: int, draft: Draft, options: Options) -> None:
    header, figures = grid.row(index), Figures(draft, grid.sheet)
    at = positions(header, **_ROLES)
    columns = {i: found for i, text in enumerate(header) if (found := _heading(text))}
    columns = columns or ({at["value"]: {}} if "value" in at else {})
    draft.citation = _citation(grid)
    for number, row in records(grid, index, draft):
        own = {role: row[position] for role, position in at.items()}
        for column, heading in columns.items():
            if row[column] in MISSING:
                continue
            cell = own | heading
            label, code = cell.get("series", ""), cell.get("series_code", "")
            if not (quantity := find_series(label, code)):
                skip_series(draft, label or code)
            elif iso3 := find_place(draft, cell.get("country", ""), cell.get("country_code")):
                figures.estimate(iso3, cell["year"], quantity, row[column], number, header[column])


FORMAT = Format("World Bank", _find_header, _read)
