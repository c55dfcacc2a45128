"""The UN's SDG database, whose series, places, ages and sexes are codes."""

from loaders.agencies.estimates import Figures, find_place, skip_series
from loaders.cells.formats import Format, find_row, positions, records
from loaders.cells.grid import Grid
from loaders.errors import BadValue
from loaders.observations.batch import Draft
from loaders.observations.names import fold
from loaders.observations.options import Options
from loaders.observations.vocabulary import complete, find_series, parse_age

_ROLES = {
    "series": {"sdg seriesid", "seriescode", "series code", "series"},
    "code": {"ref area", "geoareacode", "geo area code"},
    "name": {"ref area desc", "geoareaname", "geo area name"},
    "year": {"time period", "timeperiod"},
    "value": {"obs value", "value"},
    "age": {"age"},
    "sex": {"sex"},
    "residence": {"location", "urbanisation", "urbanization"},
    "wealth": {"quantile", "income wealth quantile"},
    "education": {"education level", "education lev"},
}
# The folded codes of a breakdown that takes in every woman. _T folds to t.
_WHOLE = {"", "t", "total", "allarea", "f", "female"}
_CITATION = "United Nations, Statistics Division. SDG Global Database."


def _find_header(grid: Grid, options: Options) -> int | None:
    return find_row(grid, *(_ROLES[role] for role in ("series", "code", "year", "value")))


def _read(grid: Grid, index: int, draft: Draft, options: Options) -> None:
    header, figures = grid.row(index), Figures(draft, grid.sheet)
    at = positions(header, **_ROLES)
    for number, row in records(grid, index, draft):
        cell = {role: row[position] for role, position in at.items()}
        breakdowns = (cell.get(role, "") for role in ("sex", "residence", "wealth", "education"))
        if not (quantity := find_series("", cell["series"])):
            skip_series(draft, cell["series"])
        elif not _WHOLE.issuperset(map(fold, breakdowns)):
            draft.skipped["rows of breakdowns that no index uses"] += 1
        elif iso3 := find_place(draft, cell.get("name", ""), cell["code"]):
            try:
                quantity = complete(quantity, parse_age(cell.get("age", "")))
            except BadValue as error:
                draft.refuse([number], draft.place("", grid.sheet), str(error))
                continue
            figures.estimate(
                iso3, cell["year"], quantity, cell["value"], number, header[at["value"]]
            )


FORMAT = Format("UN SDG database", _find_header, _read, citation=_CITATION)
