"""Sort a sheet's columns into those that hold figures, those that split them, and the rest.

A column that nobody needs is skipped. One that could change what a figure means never is.
"""

import re
from dataclasses import dataclass, field

import numpy as np

from loaders.cells.grid import distinct
from loaders.errors import BadValue, quoted
from loaders.observations.batch import Draft
from loaders.observations.catalogue import standard_dimension
from loaders.observations.countries import is_aggregate
from loaders.observations.names import fold
from loaders.observations.vocabulary import OtherWomen, UnknownMeasure, is_slip, parse_header
from loaders.sheets.header import COLUMNS, SKIP, Across, across, dimension_of, guess, map_option
from loaders.sheets.layout import Table

_QUALIFIERS = {"denominator", "universe", "marital status", "variant", "scenario", "sex", "women"}
_OTHER_WOMEN = re.compile(r"\b(all women|unmarried|never married|ever married)\b")


@dataclass
class Columns:
    measures: list[int] = field(default_factory=list)
    across: dict[int, Across] = field(default_factory=dict)
    # Each column of subgroups, with its dimension, or '' where its cells tell that.
    subgroups: dict[int, str] = field(default_factory=dict)


def reason_to_skip(text: str, error: BadValue) -> str:
    """Why a name that is no measure of ours is left out. Raise if it could be meant for one."""
    if isinstance(error, OtherWomen):
        return "that are not of married women"
    meaning = guess(text) if isinstance(error, UnknownMeasure) else None
    if isinstance(error, UnknownMeasure) and not meaning:
        return "that no index uses"
    told = f"{quoted(text)} is not a known measure. Did you mean {meaning}?" if meaning else error
    way = f"If so, add {map_option(text, meaning)}. To" if meaning else "To"
    raise BadValue(f"{told} {way} leave it out, use the meaning {SKIP} in --map.")


def _is_of_world_regions(table: Table, column: int, texts: list[str]) -> bool:
    """A column Region may hold continents. Then no country has two, and countries share them."""
    countries = table.cells("country")
    pairs = len(distinct(countries, table.body[:, column])[1])
    is_constant = pairs == len(np.unique(countries))
    return is_constant and (
        all(map(is_aggregate, texts)) or len(np.unique(table.body[:, column])) < pairs
    )


def _sort_unknown(
    table: Table, index: int, columns: Columns, draft: Draft, error: BadValue
) -> None:
    name, texts = table.header[index], table.texts(index)
    words = [text for text in texts if re.search(r"[^\W\d_]{3}", text)]
    is_mapped = name != table.spelled[index]
    if (dimension := dimension_of(name)) and (words or is_mapped or dimension == "region"):
        if dimension == "region" and not is_mapped and _is_of_world_regions(table, index, texts):
            draft.skip_column("columns of world regions", name)
        else:
            columns.subgroups[index] = dimension
        return
    standard = [text for text in words if standard_dimension(text) not in (None, "total")]
    absent = [spelling for spelling, role in COLUMNS.items() if role not in table.named]
    if is_mapped:
        raise BadValue(f"The mapping's meaning is not understood: {error}")
    if standard and 2 * len(standard) >= len(words):
        columns.subgroups[index] = ""
    elif words and (fold(name) in _QUALIFIERS or any(_OTHER_WOMEN.search(fold(w)) for w in words)):
        raise BadValue(
            "This column may change what the figures mean. Keep only the rows of married women "
            f"and of one variant, and add {map_option(name, SKIP)}."
        )
    elif role := next((s for s in absent if len(s) > 4 and is_slip(fold(name), s)), None):
        raise BadValue(
            f"{quoted(name)} is not a known column. Did you mean {COLUMNS[role]}? If so, add "
            f"{map_option(name, COLUMNS[role])}. To leave it out, use the meaning {SKIP} in --map."
        )
    else:
        draft.skip_column(f"columns {reason_to_skip(name, error)}", name)


def _counts_rows(table: Table, column: int) -> bool:
    """Whether this is the unnamed index that R and pandas write first."""
    return column == 0 and all(text.isdecimal() for text in table.texts(0))


def sort_columns(table: Table, draft: Draft) -> Columns:
    columns = Columns()
    for index, name in enumerate(table.header):
        if index in (*table.named.values(), *table.note_columns):
            continue
        try:
            if not name:
                if table.body[:, index].any() and not _counts_rows(table, index):
                    raise BadValue("This column has cells but no header.")
            elif name.casefold() == SKIP:
                draft.skip_column("columns, as asked", table.spelled[index])
            elif fold(name) in COLUMNS:
                raise BadValue(f"There is more than one column for {COLUMNS[fold(name)]}.")
            elif found := across(name):
                columns.across[index] = found
            else:
                try:
                    parse_header(name)
                except BadValue as error:
                    _sort_unknown(table, index, columns, draft, error)
                    continue
                if {"measure", "value"} & set(table.named):
                    raise BadValue(
                        f"{quoted(name)} is a measure, but the sheet is in the long format."
                    )
                columns.measures.append(index)
        except BadValue as error:
            table.refuse_header(draft, index, str(error))
    return columns
