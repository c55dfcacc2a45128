"""Bring a sheet to the plain long or wide format, and drop the rows that nobody needs."""

import re
from dataclasses import replace

import numpy as np

from loaders.cells.grid import distinct
from loaders.cells.numbers import MISSING
from loaders.errors import BadValue, quoted
from loaders.observations.batch import Draft
from loaders.observations.catalogue import standard_dimension
from loaders.observations.countries import find_country, is_country
from loaders.observations.names import fold
from loaders.observations.options import Doubt, Options
from loaders.observations.vocabulary import UnknownMeasure, parse_header
from loaders.sheets.columns import Columns, reason_to_skip
from loaders.sheets.header import SKIP, is_measure, mapped
from loaders.sheets.layout import Table


def _measure_above(table: Table, column: int, draft: Draft, options: Options) -> str:
    """The measure that a heading over a column, or else the sheet's title, names."""
    if options.measure:
        return options.measure
    grid = table.grid
    for index in reversed(np.flatnonzero(grid.row_numbers < table.header_row).tolist()):
        heading = next(filter(None, reversed(grid.row(index)[: column + 1])), "")
        bare = re.sub(r"^table \S+ ", "", mapped(heading, options.mapping), flags=re.IGNORECASE)
        for text in (bare, re.split(r" by |, (?!\d{3}\b)", bare)[0]):
            if text and is_measure(text):
                draft.warnings.append(f"{draft.name}: the measure is taken from {quoted(heading)}.")
                return text
    raise BadValue("No column or title names the measure. Name it, as in --measure tfr.")


def melted(table: Table, columns: Columns, draft: Draft, options: Options) -> Table:
    """One row for each cell of the columns that are headed by years, ages or subgroups."""
    indices, count = list(columns.across), len(table.body)
    roles = {"value": table.body[:, indices].T.ravel()}
    if "measure" not in table.named:
        names = [
            found.measure or _measure_above(table, index, draft, options)
            for index, found in columns.across.items()
        ]
        roles["measure"] = np.repeat([table.code(name) for name in names], count)
    # Only the columns that say something of a row are repeated.
    kept = sorted(
        {*table.named.values(), *table.note_columns, *columns.subgroups, *columns.filters}
    )
    columns.subgroups = {kept.index(index): name for index, name in columns.subgroups.items()}
    columns.filters = {kept.index(index): found for index, found in columns.filters.items()}
    narrow = table.with_columns(kept)
    long = replace(
        narrow,
        body=np.tile(narrow.body, (len(indices), 1)),
        rows=np.tile(table.rows, len(indices)),
        origins=np.repeat(np.array([table.place(draft, i) for i in indices], np.int32), count),
    )
    for role in ("survey", "age", "subgroup"):
        codes = np.repeat(
            [table.code(getattr(one, role)) for one in columns.across.values()], count
        )
        if role == "subgroup" and codes.any():
            columns.subgroups[len(kept) + len(roles)] = ""
            roles["subgroup of the column"] = codes
        elif codes.any():
            if role in table.named:
                raise BadValue(f"Both a column and the headers give the {role}.")
            roles[role] = codes
    long = long.having(**roles)
    return long.only(long.cells("value") != 0)


def with_subgroups(table: Table, columns: Columns, draft: Draft, options: Options) -> Table:
    """Columns such as State and Residence, as one dimension and one subgroup."""
    texts = table.grid.texts
    given = [table.cells(name) for name in ("country", "dimension", "subgroup")]
    parts = [*given, *(table.body[:, index] for index in columns.subgroups)]
    numbers, firsts = distinct(*parts)
    codes = np.zeros((len(firsts), 2), np.int32)
    for number, row in enumerate(firsts):
        country, dimension, subgroup, *others = (texts[part[row]] for part in parts)
        nation = country or options.country
        split = [
            (named, text)
            for named, text in [
                (dimension, subgroup),
                *zip(columns.subgroups.values(), others, strict=True),
            ]
            if text.casefold() not in MISSING
            and standard_dimension(text) != "total"
            and not (
                is_country(text)
                and is_country(nation)
                and find_country(text) == find_country(nation)
            )
        ]
        if split:
            codes[number] = (-1, -1) if split[1:] else list(map(table.code, split[0]))
    dimensions, subgroups = codes[numbers].T
    draft.skipped["rows of two breakdowns at once"] += int(np.count_nonzero(dimensions < 0))
    return table.having(dimension=dimensions, subgroup=subgroups).only(dimensions >= 0)


def _with_unit(name: str, unit: str) -> str:
    """A column of units is read as part of the measure's name."""
    if fold(unit) in ("index", "rate", "ratio") or not unit or not is_measure(name):
        return name
    try:
        parse_header(f"{name} {unit}")
    except UnknownMeasure:
        raise BadValue(f"{quoted(unit)} is not a known unit of {name}.") from None
    return f"{name} {unit}"


def with_known_measures(table: Table, draft: Draft, options: Options) -> Table:
    """The long format's rows whose measure is one of ours."""
    texts, parts = table.grid.texts, (table.cells("measure"), table.cells("unit"))
    numbers, firsts = distinct(*parts)
    counts, codes = np.bincount(numbers), parts[0][firsts].copy()
    for number, row in enumerate(firsts):
        spelled, unit = (texts[part[row]] for part in parts)
        name, count = mapped(spelled, options.mapping), int(counts[number])
        try:
            if name.casefold() == SKIP:
                codes[number] = -1
                draft.skip("rows, as asked", spelled, count)
            elif name:
                parse_header(name := _with_unit(name, unit))
                codes[number] = codes[number] if name == spelled else table.code(name)
        except BadValue as error:
            codes[number] = -1
            try:
                draft.skip(f"rows {reason_to_skip(name, error)}", name, count)
            except BadValue as refusal:
                if isinstance(refusal, Doubt):
                    draft.suggestion |= refusal.suggestion
                rows = table.rows[numbers == number][:1000].tolist()
                draft.refuse(rows, table.place(draft, "measure"), str(refusal))
    table.body[:, table.named["measure"]] = codes[numbers]
    return table.only(codes[numbers] >= 0)
