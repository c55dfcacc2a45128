"""WHO's Global Health Observatory, with one row per indicator, place, period and breakdown."""

import math

from loaders.agencies.estimates import Figures, find_place, find_series, skip_series
from loaders.cells.formats import Format, find_row, positions, records
from loaders.cells.grid import Grid
from loaders.cells.numbers import parse_number
from loaders.errors import BadFile, BadValue
from loaders.observations.batch import Draft
from loaders.observations.names import fold
from loaders.observations.options import Options

_ROLES = {
    "code": {"indicatorcode"},
    "label": {"indicator"},
    "country": {"location"},
    "country_code": {"spatialdimvaluecode", "spatialdim"},
    "period": {"period", "timedimensionvalue"},
    "number": {"factvaluenumeric", "numericvalue"},
    "shown": {"value"},
    **{f"breakdown{n}": {f"dim{n} type", f"dim{n}type"} for n in (1, 2, 3)},
}
_CITATION = "World Health Organization, Global Health Observatory (who.int/data/gho)."


def _find_header(grid: Grid, options: Options) -> int | None:
    places, figures = _ROLES["country"] | _ROLES["country_code"], _ROLES["number"] | {"value"}
    return find_row(grid, _ROLES["code"], _ROLES["period"], places, figures)


def _shown(cell: dict[str, str]) -> str:
    """The 35 in '35 [25-50]'."""
    return cell.get("shown", "").partition("[")[0].strip()


def _agrees(cell: dict[str, str]) -> bool:
    try:
        exact, shown = parse_number(cell["number"]), parse_number(_shown(cell))
    except BadValue:
        return False
    return math.isnan(shown.value) or abs(exact.value - shown.value) <= 2 * shown.rounding_error


def _read(grid: Grid, index: int, draft: Draft, options: Options) -> None:
    header, figures = grid.row(index), Figures(draft, grid.sheet)
    at = positions(header, **_ROLES)
    wanted = []
    for number, row in records(grid, index, draft):
        cell = {role: row[position] for role, position in at.items()}
        breakdowns = [fold(text) for role, text in cell.items() if "breakdown" in role and text]
        if not (quantity := find_series("", cell["code"])):
            skip_series(draft, cell.get("label") or cell["code"])
        elif any("uncertainty" not in text for text in breakdowns):
            draft.skipped["rows of breakdowns that no index uses"] += 1
        elif iso3 := find_place(draft, cell.get("country", ""), cell.get("country_code")):
            wanted.append((number, iso3, quantity, cell))
    # A spreadsheet that expects decimal commas turns 35.33 into 3533. The text beside it survives.
    role = "number" if "number" in at else "shown"
    if (
        role == "number"
        and "shown" not in at
        and not any(set(".,") & set(c[role]) for *_, c in wanted)
    ):
        raise BadFile(
            f"{draft.name}, column {header[at[role]]}: no number has a decimal mark, so a "
            "spreadsheet may have dropped them. Download the file again, or keep its column Value."
        )
    if role == "number" and (wrong := [n for n, *_, cell in wanted if not _agrees(cell)]):
        draft.warnings.append(
            f"{draft.name}, row {wrong[0]}: {header[at[role]]} contradicts Value, as when a "
            "spreadsheet drops the decimal point. The rounded figures in Value were read instead."
        )
        role = "shown"
    for number, iso3, quantity, cell in wanted:
        text = cell[role] if role == "number" else _shown(cell)
        figures.estimate(iso3, cell["period"], quantity, text, number, header[at[role]])


FORMAT = Format("WHO Global Health Observatory", _find_header, _read, citation=_CITATION)
