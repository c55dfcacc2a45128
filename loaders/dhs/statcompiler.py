"""STATcompiler's exports, which name indicators by their labels.

An indicator is named in the header, in a row above it, or in a column of its own. A subgroup is
named in a column, or in the header under its indicator.
"""

import re
from collections.abc import Iterator

from loaders.cells.formats import Format, find_row, positions, records
from loaders.cells.grid import Grid
from loaders.dhs.indicators import AGE_CATEGORY, INDICATORS, SOURCE, Figure, add_figures
from loaders.errors import BadFile
from loaders.observations.batch import Draft
from loaders.observations.catalogue import DIMENSIONS, standard_dimension
from loaders.observations.names import fold
from loaders.observations.options import Options

CITATION = "ICF. The DHS Program STATcompiler. Funded by USAID."
_BY_LABEL = {fold(row["label"]): indicator for indicator, row in INDICATORS.items()}
_FOOTER = re.compile(r"ICF\b.*STATcompiler", re.IGNORECASE)
_ROLES = {
    "country": {"country", "country name"},
    "code": {"country code"},
    "survey": {"survey", "survey name"},
    "year": {"year", "survey year"},
    "indicator": {"indicator"},
    "variant": {"by variable"},
    "category": {"characteristic category"},
    "characteristic": {"characteristic", "characteristic label"},
    "region": {"region"},
    "value": {"value"},
    "low": {"ci low"},
    "high": {"ci high"},
}
_ALL_ROLES = set().union(*_ROLES.values())


def _find_header(grid: Grid, options: Options) -> int | None:
    index = find_row(grid, _ROLES["survey"] | _ROLES["year"])
    if index is None:
        return None
    header = grid.row(index)
    at = positions(header, **_ROLES)
    if {"indicator", "value"} <= set(at):
        labels = {fold(grid.texts[code]) for code in set(grid.codes[:, at["indicator"]].tolist())}
        has_our_columns = set(map(fold, filter(None, header))) <= _ALL_ROLES
        is_ours = has_our_columns and (
            "category" in at or ({"characteristic", "region"} & set(at) and labels & set(_BY_LABEL))
        )
    else:
        above = (cell for row in range(index) for cell in grid.row(row)[1:])
        is_ours = "characteristic" in at or any(fold(cell) in _BY_LABEL for cell in above)
    return index if is_ours or _FOOTER.match(grid.row(-1)[0]) else None


def _characteristic(text: str, category: str) -> tuple[str, str]:
    """'Residence : Urban' as its category and label. A bare label may tell its own category."""
    before, colon, after = text.partition(" : ")
    if colon:
        return before, after
    if DIMENSIONS.get(fold(text)) == "total" or fold(text).startswith("total "):
        return "Total", text
    if re.fullmatch(r"\d\d-\d\d", text):
        return category or AGE_CATEGORY, text
    own = standard_dimension(text)
    if category.casefold() == "region" and own:
        return own, text
    return category or own or ("Region" if text.startswith("..") else ""), text


def _spanning(row: list[str], first: int, within: list[str] | None) -> list[str]:
    """A heading holds for the columns to its right, as far as the heading `within` does."""
    for index in range(first + 1, len(row)):
        if not row[index] and (within is None or within[index] == within[index - 1]):
            row[index] = row[index - 1]
    return row


def _figures(grid: Grid, index: int, draft: Draft, options: Options) -> Iterator[Figure]:
    header = grid.row(index)
    at = positions(header, **_ROLES)
    if "country" not in at and not options.country:
        raise BadFile(f"{draft.name}: it has no column of countries. Name one with --country.")
    columns = [i for i, text in enumerate(header) if text and fold(text) not in _ALL_ROLES]
    columns = [at["value"]] if "value" in at else columns
    first = min(columns, default=0)
    above: list[list[str]] = []
    for row in map(grid.row, range(index)):
        if "value" not in at and any(row[first:]):
            above.append(_spanning(row, first, above[0] if above else None))
    bounds = [
        [i for i, text in enumerate(header) if fold(text) in _ROLES[n]] for n in ("low", "high")
    ]
    country = survey = ""
    for number, row in records(grid, index, draft):
        cell = {role: row[position] for role, position in at.items()}.get
        survey = cell("survey") or cell("year") or ("" if cell("country") else survey)
        country = cell("country") or country or options.country
        low, high = (next(filter(None, (row[i] for i in found)), "") for found in bounds)
        for column in (column for column in columns if row[column]):
            label = cell("indicator") or (above[0][column] if above else header[column])
            category = cell("category") or (above[-1][column] if above[1:] else "")
            category = category or ("Region" if "region" in at else "")
            groups = [cell("characteristic") or cell("region"), header[column] if above else None]
            parts = [_characteristic(group, category) for group in groups if group]
            split = [part for part in parts if part[0] != "Total"]
            if len(split) > 1:
                draft.skipped["figures of two breakdowns at once"] += 1
                continue
            variant = fold(cell("variant") or "three years")
            yield Figure(
                number,
                (f"column {column + 1}", grid.sheet),
                country,
                survey,
                "",
                _BY_LABEL.get(fold(label), label),
                *(split or parts or [("Total", "Total")])[0],
                value=row[column],
                is_preferred=variant.startswith("three years"),
                ci_low=low,
                ci_high=high,
            )


def _read(grid: Grid, index: int, draft: Draft, options: Options) -> None:
    if _FOOTER.match(footer := grid.row(-1)[0]):
        draft.citation = footer
    if "region" in positions(grid.row(index), **_ROLES) and not any(
        text.startswith("..") and text.strip(".") for text in grid.texts
    ):
        draft.warnings.append(
            f"{draft.name} does not show which regions contain others, so some may overlap."
        )
    add_figures(_figures(grid, index, draft, options), draft)


FORMAT = Format("STATcompiler", _find_header, _read, SOURCE, CITATION)
