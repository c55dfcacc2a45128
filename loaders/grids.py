"""Hand each sheet of a file to the format that knows its header."""

from dataclasses import replace
from importlib import import_module

from loaders.cells.formats import Format
from loaders.cells.grid import Grid
from loaders.errors import BadFile, BadValue
from loaders.observations.batch import Draft
from loaders.observations.options import Options
from loaders.recode.file import plain_name
from loaders.recode.reader import programme_of
from loaders.sheets import reader
from loaders.sheets.header import find_header
from loaders.sheets.mapping import Statements, is_skip, without_skipped

# The modules that read grids, each with its FORMAT. The first that knows a header reads the grid.
_READERS = (
    "loaders.dhs.rows",
    "loaders.agencies.un_contraceptive_use",
    "loaders.agencies.un_fertility_data",
    "loaders.agencies.un_sdg",
    "loaders.agencies.un_population",
    "loaders.agencies.un_tables",
    "loaders.agencies.un_prospects",
    "loaders.agencies.who",
    "loaders.agencies.world_bank",
    "loaders.agencies.owid",
    "loaders.dhs.statcompiler",
    "loaders.sheets.population",
    "loaders.sheets.supplies",
    "loaders.sheets.reader",
)


def _read_grid(grid: Grid, draft: Draft, options: Options) -> Format | None:
    """Read one sheet, and give its format, or None if it holds no table."""
    if any(programme_of(map(plain_name, row)) for row in grid.top_rows()[:5]):
        raise BadFile(
            f"{draft.name}: it has a row for each woman. Save it as Stata, as SPSS, or as CSV with "
            "the names of the variables in its first row."
        )
    statements = Statements(grid, options.mapping)
    own = {key: meaning for key, meaning in options.mapping.items() if key in statements.keys}
    options = replace(options, mapping=own)
    for name in _READERS:
        format: Format = import_module(name).FORMAT
        if not format.takes_mapping and not all(map(is_skip, own.values())):
            continue
        header, table = format.find_header(grid, options), grid
        if header is not None and not format.takes_mapping:
            table = without_skipped(grid, header, statements)
            is_stated = options.header_row in (0, grid.row_numbers[header])
            if not is_stated or (
                table is not grid and format.find_header(table, options) != header
            ):
                continue
            draft.mapped |= own.keys()
        if header is not None:
            format.read(table, header, draft, options)
            return format
    return None


def _likeliest(grids: list[Grid], draft: Draft, options: Options) -> Format:
    """No sheet has a whole header. The largest one's layout says what it lacks."""
    grid = max(grids, key=lambda one: one.codes.size)
    header = find_header(grid, options, must_be_whole=False)
    if header is None:
        lack = f"row {options.header_row} is blank" if len(grid.codes) else "it is empty"
        raise BadFile(f"{draft.name}: {lack}.")
    reader.FORMAT.read(grid, header, draft, options)
    draft.warnings += [
        f"{draft.name}: sheet {one.sheet} was skipped."
        for one in grids
        if one is not grid and len(one.codes)
    ]
    return reader.FORMAT


def read_grids(grids: list[Grid], draft: Draft, options: Options) -> Format:
    for key, meaning in options.mapping.items():
        if is_skip(meaning) and any(grid.sheet.casefold() == key.casefold() for grid in grids):
            grids = [grid for grid in grids if grid.sheet.casefold() != key.casefold()]
            draft.mapped.add(key)
    if not grids:
        raise BadFile(f"{draft.name}: it has no sheet to read.")
    try:
        formats = [_read_grid(grid, draft, options) for grid in grids]
        found = next(filter(None, formats), None)
        if found is None:
            return _likeliest(grids, draft, options)
    except BadValue as error:  # A meaning in --map that is not understood.
        raise BadFile(f"{draft.name}: {error}") from None
    for grid, format in zip(grids, formats, strict=True):
        # A publisher adds sheets of notes. A person's sheet may have been meant to load.
        if format is None and len(grid.codes) and found.is_hand_made:
            draft.warnings.append(
                f"{draft.name}: sheet {grid.sheet} was skipped. It has no country and survey."
            )
    return found
