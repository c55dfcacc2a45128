"""STATcompiler's exports, which name indicators by their labels."""

import re
from collections.abc import Iterator

from loaders.cells.formats import Format
from loaders.cells.grid import Grid
from loaders.dhs.indicators import INDICATORS, SOURCE, Figure, add_figures
from loaders.observations.batch import Draft
from loaders.observations.catalogue import DIMENSIONS
from loaders.observations.names import fold
from loaders.observations.options import Options

CITATION = "ICF. The DHS Program STATcompiler. Funded by USAID."
_BY_LABEL = {fold(row["label"]): indicator for indicator, row in INDICATORS.items()}
_FOOTER = re.compile(r"ICF\b.*STATcompiler")


def _header_index(grid: Grid) -> int | None:
    for index, row in enumerate(grid.top_rows()):
        if [fold(cell).removesuffix(" name") for cell in row[:2]] == ["country", "survey"]:
            return index
    return None


def _find_header(grid: Grid, options: Options) -> int | None:
    index = _header_index(grid)
    if index is None or len(header := grid.row(index)) < 3:
        return None
    above = [cell for row in range(index) for cell in grid.row(row)[2:]]
    is_ours = (
        fold(header[2]) == "characteristic"
        or any(fold(cell) in _BY_LABEL for cell in above)
        or bool(_FOOTER.match(grid.row(-1)[0]))
    )
    return index if is_ours else None


def _characteristic(text: str, category: str = "") -> tuple[str, str]:
    """'Residence : Urban' as its category and label."""
    before, colon, after = text.partition(" : ")
    if colon:
        return before, after
    return "Total" if DIMENSIONS.get(fold(text)) == "total" else category, text


def _filled_right(row: list[str]) -> list[str]:
    for index in range(3, len(row)):
        row[index] = row[index] or row[index - 1]
    return row


def _figures(grid: Grid, index: int) -> Iterator[Figure]:
    """Indicators stand above the header, which then has the subgroups, or in the header itself."""
    header = grid.row(index)
    above = [_filled_right(grid.row(i)) for i in range(index) if any(grid.row(i)[2:])]
    has_characteristic = fold(header[2]) == "characteristic"
    country = survey = ""
    for row_index in range(index + 1, len(grid.codes)):
        row = grid.row(row_index)
        if not any(row[2:]):  # Definitions and the citation follow the figures.
            continue
        country, survey = row[0] or country, row[1] or ("" if row[0] else survey)
        for column in range(2 + has_characteristic, len(header)):
            if not row[column]:
                continue
            label = above[0][column] if above else header[column]
            category = above[-1][column] if len(above) > 1 else ""
            group = row[2] if has_characteristic else header[column] if above else "Total"
            yield Figure(
                int(grid.row_numbers[row_index]),
                (f"column {column + 1}", grid.sheet),
                country,
                survey,
                "",
                _BY_LABEL.get(fold(label), label),
                *_characteristic(group, category),
                value=row[column],
            )


def _read(grid: Grid, index: int, draft: Draft, options: Options) -> None:
    add_figures(_figures(grid, index), draft)


FORMAT = Format("STATcompiler", _find_header, _read, SOURCE, CITATION)
