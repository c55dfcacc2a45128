"""Tell a file's format by its content, and hand it to the loader for that format."""

import gzip
import re
import zipfile
import zlib
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace
from functools import partial
from io import TextIOWrapper
from pathlib import Path, PurePosixPath
from typing import IO, cast

from loaders.advice import with_advice
from loaders.agencies import un_population
from loaders.cells import limits
from loaders.cells.delimited import check_size, decode, read_delimited
from loaders.cells.formats import Format
from loaders.cells.workbook import read_workbook
from loaders.dhs import rows as api_rows
from loaders.errors import BadFile, quoted
from loaders.grids import read_grids
from loaders.observations.batch import Batch, Draft, Origin, checksum
from loaders.observations.names import listed
from loaders.observations.options import Options
from loaders.recode.archive import GZIP_MARK, recode_format
from loaders.recode.file import header_names
from loaders.recode.reader import programme_of, read_women

_XLS_MARK = b"\xd0\xcf\x11\xe0"


def _is_xlsx(path: Path) -> bool:
    try:
        with zipfile.ZipFile(path) as archive:
            return "[Content_Types].xml" in archive.namelist()
    except (zipfile.BadZipFile, NotImplementedError, ValueError):
        raise BadFile(f"{path.name}: the zip or workbook is truncated or damaged.") from None


def _read_text(file: IO[bytes], draft: Draft, options: Options) -> Format:
    data = file.read()
    text = decode(draft.name, data, options.encoding, draft.warnings)
    try:
        start = text.read(100).lstrip("\ufeff \t\r\n")
        text.seek(0)
        if re.match(r"\{|\[\s*[\[\]{]", start):
            limits.check(draft.name, len(data), limits.JSON_BYTES, "bytes of JSON")
            limits.check(draft.name, data.count(b"{"), limits.JSON_OBJECTS, "objects of JSON")
            values = data.count(b",") + data.count(b"[")
            limits.check(draft.name, values, limits.JSON_VALUES, "values of JSON")
            api_rows.read_json(text.read().lstrip("\ufeff"), draft)
            return api_rows.FORMAT
        if re.match(r"<(!doctype|html|\?xml)", start, re.IGNORECASE):
            raise BadFile(f"{draft.name}: this is a web page or XML, not a table.")
        check_size(draft.name, data)
        grid = read_delimited(draft.name, text)
    except UnicodeError as error:
        raise BadFile(f"{draft.name}: it is not valid {text.encoding} text ({error}).") from None
    del data, text
    return read_grids([grid], draft, options)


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
    size = lines = 0
    while block := file.read(limits.MB):
        size, lines = size + len(block), lines + block.count(b"\n")
        limits.check(name, lines, limits.ROWS, "rows")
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
        return origin(read_grids(read_workbook(path), draft, options))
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


def unmatched(keys: Iterable[str], where: str) -> BadFile:
    return BadFile(
        f"{where}: no header or label is {listed(map(quoted, keys), 4)}, which --map names."
    )


def _batch(path: Path, scratch: Path | None, draft: Draft, options: Options) -> Batch:
    origin = _read(path, draft, options, scratch)
    # Of several files, each need not have every key.
    if len(options.files) < 2 and (
        keys := [key for key in options.mapping if key not in draft.mapped]
    ):
        raise unmatched(keys, path.name)
    lines = tuple(line for _, table in draft.layouts for line in table)
    return replace(draft.finish(origin), mapped=frozenset(draft.mapped), layout=lines)


def read_file(path: Path, options: Options, scratch: Path | None = None) -> Batch:
    """Validate a file of any known format. `scratch` is a folder for temporary files."""
    if not path.is_file():
        raise BadFile(
            f"{path}: {'it is not a file' if path.exists() else 'there is no such file'}."
        )
    draft, read = Draft(path.name), partial(_batch, path, scratch)
    try:
        return read(draft, options)
    except BadFile as refusal:
        raise with_advice(refusal, draft, path, options, read) from None
    except MemoryError:
        raise BadFile(f"{path.name}: there is not enough memory to read it. Split it.") from None
