"""Tell a file's format by its content, and hand it to the loader for that format."""

import re
import zipfile
from contextlib import suppress
from importlib import import_module
from pathlib import Path

from loaders.agencies import un_population
from loaders.cells import limits
from loaders.cells.delimited import check_size, decode, read_delimited
from loaders.cells.formats import Format
from loaders.cells.grid import Grid
from loaders.cells.workbook import read_workbook
from loaders.dhs import rows as api_rows
from loaders.errors import BadFile
from loaders.observations.batch import Batch, Draft, Origin, checksum
from loaders.observations.catalogue import Catalogue
from loaders.observations.options import Options
from loaders.recode.archive import GZIP_MARK, recode_format
from loaders.recode.file import header_names, plain_name
from loaders.recode.reader import programme_of, read_women
from loaders.sheets.header import no_header_cause

# The modules that read grids, each with its FORMAT. The first that knows a header reads the grid.
_READERS = (
    "loaders.dhs.rows",
    "loaders.agencies.un_contraceptive_use",
    "loaders.agencies.un_population",
    "loaders.agencies.un_prospects",
    "loaders.agencies.who",
    "loaders.agencies.world_bank",
    "loaders.agencies.owid",
    "loaders.dhs.statcompiler",
    "loaders.sheets.population",
    "loaders.sheets.supplies",
    "loaders.sheets.reader",
)
_XLS_MARK = b"\xd0\xcf\x11\xe0"


def _is_xlsx(path: Path) -> bool:
    try:
        with zipfile.ZipFile(path) as archive:
            return "[Content_Types].xml" in archive.namelist()
    except (zipfile.BadZipFile, NotImplementedError, ValueError):
        raise BadFile(f"{path.name}: the zip or workbook is truncated or damaged.") from None


def _read_grid(grid: Grid, draft: Draft, options: Options) -> Format | None:
    """Read one sheet, and give its format, or None if it holds no table."""
    if any(programme_of(map(plain_name, row)) for row in grid.top_rows()[:5]):
        raise BadFile(
            f"{draft.name}: it has a row for each woman. Save it as Stata, as SPSS, or as CSV with "
            "the names of the variables in its first row."
        )
    for reader in _READERS:
        format: Format = import_module(reader).FORMAT
        if (header := format.find_header(grid, options)) is not None:
            format.read(grid, header, draft, options)
            return format
    return None


def _read_grids(grids: list[Grid], draft: Draft, options: Options) -> Format:
    formats = [_read_grid(grid, draft, options) for grid in grids]
    found = next(filter(None, formats), None)
    if found is None:
        cause = no_header_cause(grids[0], options) if grids else "it has no sheet."
        raise BadFile(f"{draft.name}: {cause}")
    for grid, format in zip(grids, formats, strict=True):
        # A publisher adds sheets of notes. A person's sheet may have been meant to load.
        if format is None and len(grid.codes) and found.name.endswith("sheet"):
            draft.warnings.append(
                f"{draft.name}: sheet {grid.sheet} was skipped. It has no country and survey."
            )
    return found


def _read_text(path: Path, draft: Draft, options: Options) -> Format:
    limits.check(path.name, path.stat().st_size, limits.TEXT_BYTES, "bytes")
    data = path.read_bytes()
    text = decode(path.name, data, options.encoding, draft.warnings)
    try:
        start = text.read(100).lstrip("\ufeff \t\r\n")
        text.seek(0)
        if re.match(r"\{|\[\s*[\[\]{]", start):
            limits.check(path.name, len(data), limits.JSON_BYTES, "bytes of JSON")
            api_rows.read_json(text.read().lstrip("\ufeff"), draft)
            return api_rows.FORMAT
        if re.match(r"<(!doctype|html|\?xml)", start, re.IGNORECASE):
            raise BadFile(f"{path.name}: this is a web page or XML, not a table.")
        check_size(path.name, data)
        grid = read_delimited(path.name, text)
    except UnicodeError as error:
        raise BadFile(f"{path.name}: it is not valid {text.encoding} text ({error}).") from None
    del data, text
    return _read_grids([grid], draft, options)


def _encoding_if_of_women(path: Path, options: Options) -> str | None:
    """The encoding of a CSV export of a women's file, from its start alone."""
    with path.open("rb") as file:
        start = file.read(limits.MB // 4)
    with suppress(BadFile, UnicodeError):
        # Only the header is looked at, so a label in some code page cannot stand in the way.
        text = decode(
            path.name, start if b"\0" in start else start.partition(b"\n")[0], options.encoding, []
        )
        if programme_of(header_names(text.readline())[1]):
            limits.check(path.name, path.stat().st_size, limits.RECODE_BYTES, "bytes")
            return text.encoding
    return None


def read_file(
    path: Path, catalogue: Catalogue, options: Options, scratch: Path | None = None
) -> Batch:
    """Validate a file of any known format. `scratch` is a folder for temporary files."""
    if not path.is_file():
        raise BadFile(
            f"{path}: {'it is not a file' if path.exists() else 'there is no such file'}."
        )
    draft = Draft(path.name, catalogue)
    with path.open("rb") as file:
        start = file.read(16)
    is_zip = start.startswith(b"PK\x03\x04")
    if start.startswith(_XLS_MARK) or (is_zip and _is_xlsx(path)):
        format = _read_grids(read_workbook(path), draft, options)
    elif un_population.read_stream(path, start.startswith(GZIP_MARK), draft):
        format = un_population.FORMAT
    elif is_zip or start.startswith(GZIP_MARK) or recode_format(start):
        return draft.finish(read_women(path, draft, options, scratch))
    elif encoding := _encoding_if_of_women(path, options):
        with path.open(encoding=encoding, newline="") as text:
            return draft.finish(read_women(path, draft, options, scratch, text))
    else:
        format = _read_text(path, draft, options)
    return draft.finish(
        Origin(path.name, checksum(path), format.name, format.source, format.citation)
    )
