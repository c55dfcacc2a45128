"""WHO's Global Health Observatory, with one row per indicator, place, period and breakdown."""

import math

from loaders.agencies.estimates import Figures, find_place, skip_series
from loaders.cells.formats import Format, find_row, positions, records
from loaders.cells.grid import Grid
from loaders.cells.numbers import parse_number
from loaders.errors import BadFile, BadValue
from loaders.observations.batch import Draft
from loaders.observations.names import fold
from loaders.observations.options import Options
from loaders.observations.vocabulary import Quantity, find_series

_ROLES = {
    "code": {"indicatorcode", "gho code"},
    "label": {"indicator", "gho display"},
    "country": {"location", "country display"},
    "country_code": {"spatialdimvaluecode", "spatialdim", "country code"},
    "period": {"period", "timedimensionvalue", "year display"},
    "number": {"factvaluenumeric", "numericvalue", "numeric"},
    "shown": {"value"},
    **{f"breakdown{n}": {f"dim{n} type", f"dim{n}type"} for n in (1, 2, 3)},
    **{f"group{n}": {f"dim{n}"} for n in (1, 2, 3)},
    "breakdown4": {"dimension type"},
    "group4": {"dimension name"},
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


def _is_of_a_part(cell: dict[str, str], quantity: Quantity) -> bool:
    """Whether a breakdown narrows the row to less than the measure's own women."""
    for n in (1, 2, 3, 4):
        kind, group = fold(cell.get(f"breakdown{n}", "")), fold(cell.get(f"group{n}", ""))
        is_own = group in ("female", "sex fmle") or (quantity.age and fold(quantity.age) in group)
        if kind and "uncertainty" not in kind and not is_own:
            return True
    return False


def _check_one_each(wanted: list[tuple[int, str, Quantity, dict[str, str]]], draft: Draft) -> None:
    """Through HDX, the birth rates at 10-14 and at 15-19 come with nothing to tell them apart."""
    seen: dict[tuple[str, str, Quantity], str] = {}
    for number, iso3, quantity, cell in wanted:
        first = seen.setdefault((iso3, cell["period"], quantity), _shown(cell))
        if quantity.age and first != _shown(cell):
            raise BadFile(
                f"{draft.name}, row {number}: {cell.get('label') or cell['code']} has two figures "
                f"for {cell['period']}, and no column gives their ages. One may be of ages 10-14. "
                "Keep the rows of ages 15-19, or download the table from WHO with its age groups."
            )


def _read(grid: Grid, index: int, draft: Draft, options: Options) -> None:
    header, figures = grid.row(index), Figures(draft, grid.sheet)
    at = positions(header, **_ROLES)
    wanted = []
    for number, row in records(grid, index, draft):
        cell = {role: row[position] for role, position in at.items()}
        if not (quantity := find_series("", cell["code"])):
            skip_series(draft, cell.get("label") or cell["code"])
        elif _is_of_a_part(cell, quantity):
            draft.skipped["rows of breakdowns that no index uses"] += 1
        elif iso3 := find_place(draft, cell.get("country", ""), cell.get("country_code")):
            wanted.append((number, iso3, quantity, cell))
    _check_one_each(wanted, draft)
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
