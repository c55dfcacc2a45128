"""Tell a file's format by its content, and hand it to the loader for that format."""

import gzip
import re
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from importlib import import_module
from io import TextIOWrapper
from pathlib import Path, PurePosixPath
from typing import IO, cast

from loaders.agencies import un_population
from loaders.cells import limits
from loaders.cells.delimited import check_size, decode, read_delimited
from loaders.cells.formats import Format
from loaders.cells.grid import Grid
from loaders.cells.workbook import read_workbook
from loaders.dhs import rows as api_rows
from loaders.errors import BadFile
from loaders.observations.batch import Batch, Draft, Origin, checksum
from loaders.observations.options import Options, Suggestion
from loaders.recode.archive import GZIP_MARK, recode_format
from loaders.recode.file import header_names, plain_name
from loaders.recode.reader import programme_of, read_women
from loaders.sheets.header import no_header

# The modules that read grids, each with its FORMAT. The first that knows a header reads the grid.
_READERS = (
    "loaders.dhs.rows",
    "loaders.agencies.un_contraceptive_use",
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
# Advice is followed for this many rounds before it is given.
_ROUNDS_OF_ADVICE = 2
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
        if not grids:
            raise BadFile(f"{draft.name}: it has no sheet.")
        doubt = no_header(grids[0], options)
        draft.suggestion |= doubt.suggestion
        raise BadFile(f"{draft.name}: {doubt}")
    for grid, format in zip(grids, formats, strict=True):
        # A publisher adds sheets of notes. A person's sheet may have been meant to load.
        if format is None and len(grid.codes) and found.is_hand_made:
            draft.warnings.append(
                f"{draft.name}: sheet {grid.sheet} was skipped. It has no country and survey."
            )
    return found


def _read_text(file: IO[bytes], draft: Draft, options: Options) -> Format:
    data = file.read()
    text = decode(draft.name, data, options.encoding, draft.warnings)
    try:
        start = text.read(100).lstrip("\ufeff \t\r\n")
        text.seek(0)
        if re.match(r"\{|\[\s*[\[\]{]", start):
            limits.check(draft.name, len(data), limits.JSON_BYTES, "bytes of JSON")
            api_rows.read_json(text.read().lstrip("\ufeff"), draft)
            return api_rows.FORMAT
        if re.match(r"<(!doctype|html|\?xml)", start, re.IGNORECASE):
            raise BadFile(f"{draft.name}: this is a web page or XML, not a table.")
        check_size(draft.name, data)
        grid = read_delimited(draft.name, text)
    except UnicodeError as error:
        raise BadFile(f"{draft.name}: it is not valid {text.encoding} text ({error}).") from None
    del data, text
    return _read_grids([grid], draft, options)


def _encoding_if_of_women(name: str, start: bytes, options: Options) -> str | None:
    """The encoding of a CSV export of a women's file, from its start alone."""
    with suppress(BadFile, UnicodeError):
        # Only the header is looked at, so a label in some code page cannot stand in the way.
        text = decode(
            name, start if b"\0" in start else start.partition(b"\n")[0], options.encoding, []
        )
        if programme_of(header_names(text.readline())[1]):
            return text.encoding
    return None


def _table_in(archive: zipfile.ZipFile) -> zipfile.ZipInfo | None:
    """The one CSV of a zip. The World Bank puts two of metadata beside it."""
    names = {member: PurePosixPath(member.filename).name.lower() for member in archive.infolist()}
    if any(name.endswith((".dta", ".sav")) for name in names.values()):
        return None
    tables = [
        member
        for member, name in names.items()
        if name.endswith((".csv", ".tsv")) and not re.search(r"^\._|metadata", name)
    ]
    return tables[0] if len(tables) == 1 else None


def _size(file: IO[bytes], name: str, most: int) -> int:
    """Of what a file unpacks to, counted without holding it."""
    size = 0
    while block := file.read(limits.MB):
        size += len(block)
        limits.check(name, size, most, "unzipped bytes")
    file.seek(0)
    return size


@contextmanager
def _unpacked(path: Path, mark: bytes) -> Iterator[IO[bytes] | None]:
    """A file's bytes, or those of the table that it packs. None for any other zip."""
    try:
        if mark.startswith(GZIP_MARK):
            with gzip.open(path) as packed:
                yield cast(IO[bytes], packed)
        elif mark.startswith(b"PK\x03\x04"):
            with zipfile.ZipFile(path) as archive:
                member = _table_in(archive)
                yield archive.open(member) if member else None
        else:
            with path.open("rb") as file:
                yield file
    except (zipfile.BadZipFile, gzip.BadGzipFile, zlib.error, EOFError, RuntimeError) as error:
        raise BadFile(f"{path.name}: the zip is truncated or damaged ({error}).") from None


def _read(path: Path, draft: Draft, options: Options, scratch: Path | None) -> Origin:
    def origin(format: Format) -> Origin:
        return Origin(path.name, checksum(path), format.name, format.source, format.citation)

    with path.open("rb") as raw:
        mark = raw.read(16)
    is_zip, is_gzip = mark.startswith(b"PK\x03\x04"), mark.startswith(GZIP_MARK)
    if mark.startswith(_XLS_MARK) or (is_zip and _is_xlsx(path)):
        return origin(_read_grids(read_workbook(path), draft, options))
    if un_population.read_stream(path, is_gzip, draft):
        return origin(un_population.FORMAT)
    with _unpacked(path, mark) as file:
        start = file.read(limits.MB // 4) if file else b""
        if file is None or recode_format(start):
            return read_women(path, draft, options, scratch)
        file.seek(0)
        encoding = _encoding_if_of_women(path.name, start, options)
        most = limits.RECODE_BYTES if encoding else limits.TEXT_BYTES
        size = _size(file, path.name, most) if is_zip or is_gzip else path.stat().st_size
        limits.check(path.name, size, most, "bytes")
        if encoding:
            text = TextIOWrapper(file, encoding, newline="")
            return read_women(path, draft, options, scratch, text)
        return origin(_read_text(file, draft, options))


def _with_tried_advice(
    refusal: BadFile, likely: Suggestion, path: Path, options: Options, scratch: Path | None
) -> BadFile:
    """The refusal, with options under which the file loads. If there are none, with the reason."""
    for _ in range(_ROUNDS_OF_ADVICE):
        draft, tried = Draft(path.name), likely.added_to(options)
        try:
            draft.finish(_read(path, draft, tried, scratch))
        except BadFile as error:
            remaining = error.problems
            if not (more := draft.suggestion.beyond(tried)):
                break
            likely |= more
        else:
            return BadFile(*refusal.problems, f"If that is right, add: {likely}")
    others = [problem for problem in remaining if problem not in refusal.problems]
    if others:
        others.insert(0, "With the likeliest answer to that, it is still refused:")
    return BadFile(*refusal.problems, *others)


def read_file(path: Path, options: Options, scratch: Path | None = None) -> Batch:
    """Validate a file of any known format. `scratch` is a folder for temporary files."""
    if not path.is_file():
        raise BadFile(
            f"{path}: {'it is not a file' if path.exists() else 'there is no such file'}."
        )
    draft = Draft(path.name)
    try:
        return draft.finish(_read(path, draft, options, scratch))
    except BadFile as refusal:
        if likely := draft.suggestion.beyond(options):
            raise _with_tried_advice(refusal, likely, path, options, scratch) from None
        raise
