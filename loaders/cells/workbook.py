"""Read Excel workbooks as the text that their cells show."""

import io
import re
import zipfile
from collections.abc import Iterator
from pathlib import Path
from typing import IO
from xml.etree import ElementTree

from python_calamine import CalamineWorkbook, SheetTypeEnum

from loaders.cells import limits
from loaders.cells.grid import Grid, make_grid
from loaders.errors import BadFile

Cell = tuple[str, int, int]
_REFERENCE = re.compile(
    rb'<(?:\w+:)?c [^>]{0,80}?\br="([A-Z]{1,3})(\d{1,7})"[^>]{0,80}[^/>]?(?<!/)>'
)
_CELL = re.compile(rb"<(?:\w+:)?c ([^>]{0,200})(?<!/)>(.{0,400}?)</(?:\w+:)?c>", re.DOTALL)
_DIMENSION = re.compile(rb"<(?:\w+:)?dimension [^>]*/>")
_BUILT_IN_PERCENT_FORMATS = {"9", "10"}
_ERROR_CELL = re.compile(rb'\br="([A-Z]+\d+)"[^>]{0,80} t="e"[^>]*>.{0,400}?<v>(#[^N<]|#NU|#NAM)')


def _shows_percent(number_format: str) -> bool:
    return "%" in re.sub(r'"[^"]*"|\\.', "", number_format)


def _column_number(letters: bytes) -> int:
    return int(sum((c - 64) * 26**i for i, c in enumerate(reversed(letters))))


def _extent(xml: bytes) -> tuple[int, int, int]:
    """A sheet's width and height, and how many of its cells are filled."""
    width = height = count = 0
    for letters, row in (match.groups() for match in _REFERENCE.finditer(xml)):
        width, height, count = max(width, _column_number(letters)), max(height, int(row)), count + 1
    return width, height, count


def _without_spaces(xml: bytes, archive: zipfile.ZipFile) -> bytes:
    """A sheet without the cells that hold only spaces."""
    strings: list[str] = []
    if "xl/sharedStrings.xml" in archive.namelist():
        shared = ElementTree.fromstring(archive.read("xl/sharedStrings.xml"))
        strings = ["".join(item.itertext()) for item in shared]

    def kept(cell: re.Match[bytes]) -> bytes:
        text = re.sub(rb"<[^>]*>", b"", cell[2]).decode(errors="replace")
        if b't="s"' in cell[1]:
            text = strings[int(text)]
        return cell[0] if text.strip() else b""

    return _CELL.sub(kept, xml)


def _checked_xlsx(path: Path) -> IO[bytes]:
    """Refuse a workbook that would fill memory. A stray space does not count as a cell."""
    trimmed = {}
    with zipfile.ZipFile(path) as archive:
        size = sum(member.file_size for member in archive.infolist())
        limits.check(path.name, size, limits.WORKBOOK_BYTES, "unzipped bytes")
        for member in archive.namelist():
            if not member.startswith("xl/worksheets/"):
                continue
            # The reader holds a sheet as one block, however few of its cells are filled.
            xml = archive.read(member)
            width, height, count = _extent(xml)
            if width * height > max(100_000, 10 * count) or width > limits.COLUMNS:
                xml = trimmed[member] = _without_spaces(xml, archive)
                width, height, _ = _extent(xml)
            limits.check(path.name, width, limits.COLUMNS, "columns")
            limits.check(path.name, width * height, limits.WORKBOOK_CELLS, "cells")
            # The reader would give these as empty. Only #N/A means that a value is missing.
            if b't="e"' in xml and (error := _ERROR_CELL.search(xml)):
                raise BadFile(f"{path.name}, cell {error[1].decode()}: its formula has an error.")
        if not trimmed:
            return path.open("rb")
        with zipfile.ZipFile(file := io.BytesIO(), "w") as copy:
            for member in archive.namelist():
                content = trimmed.get(member) or archive.read(member)
                copy.writestr(
                    member, _DIMENSION.sub(b"", content, 1) if member in trimmed else content
                )
        return file


def _percent_styles(archive: zipfile.ZipFile) -> set[str]:
    if "xl/styles.xml" not in archive.namelist():
        return set()
    styles = ElementTree.fromstring(archive.read("xl/styles.xml"))
    formats = _BUILT_IN_PERCENT_FORMATS | {
        format.attrib["numFmtId"]
        for format in styles.iterfind("{*}numFmts/{*}numFmt")
        if _shows_percent(format.get("formatCode", ""))
    }
    used = enumerate(styles.iterfind("{*}cellXfs/{*}xf"))
    return {str(number) for number, style in used if style.get("numFmtId") in formats}


def _sheet_members(archive: zipfile.ZipFile) -> Iterator[tuple[str, str]]:
    """Each sheet's name, and its file in the archive."""
    links = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    targets = {link.get("Id"): link.attrib["Target"] for link in links}
    for sheet in ElementTree.fromstring(archive.read("xl/workbook.xml")).iterfind(".//{*}sheet"):
        target = next(targets[id] for key, id in sheet.items() if key.endswith("}id"))
        yield sheet.attrib["name"], target[1:] if target.startswith("/") else f"xl/{target}"


def _xlsx_percent_cells(path: Path) -> Iterator[Cell]:
    """The reader gives a cell's value, and not its format."""
    with zipfile.ZipFile(path) as archive:
        styles = _percent_styles(archive)
        for name, member in _sheet_members(archive) if styles else ():
            number = 0
            for _, row in ElementTree.iterparse(archive.open(member)):
                if row.tag.endswith("}row"):
                    # A row or a cell with no reference follows the one before it.
                    number, column = int(row.get("r", number + 1)), 0
                    for cell in row:
                        letters = cell.get("r", "").rstrip("0123456789")
                        column = _column_number(letters.encode()) or column + 1
                        if cell.get("s", "0") in styles:
                            yield name, number - 1, column - 1
                    row.clear()


def _xls_percent_cells(path: Path) -> Iterator[Cell]:
    import xlrd

    book = xlrd.open_workbook(
        file_contents=path.read_bytes(), formatting_info=True, logfile=io.StringIO()
    )
    for sheet in book.sheets():
        for row in range(sheet.nrows):
            for column, cell in enumerate(sheet.row(row)):
                style = book.format_map[book.xf_list[cell.xf_index].format_key]
                if _shows_percent(style.format_str or ""):
                    yield sheet.name, row, column


def _text(value: object, is_percent: bool) -> str:
    """A cell shown as 62.4% holds 0.624, and would pass for 0.624 percent."""
    if isinstance(value, bool) or not isinstance(value, float | int):
        return str(value)
    return f"{value * 100:.15g}%" if is_percent else f"{value:.15g}"


def _grids(path: Path, file: IO[bytes], percent_cells: set[Cell]) -> Iterator[Grid]:
    file.seek(0)
    book = CalamineWorkbook.from_filelike(file)
    for name in (s.name for s in book.sheets_metadata if s.typ == SheetTypeEnum.WorkSheet):
        sheet = book.get_sheet_by_name(name)
        rows = [
            [_text(value, (name, r, c) in percent_cells) for c, value in enumerate(row)]
            for r, row in enumerate(sheet.to_python(skip_empty_area=False))
        ]
        # A cell merged downwards holds for each row. One merged sideways is a title or a note.
        for (top, left), (bottom, right) in sheet.merged_cell_ranges or ():
            if left == right and top < len(rows) and left < len(rows[top]):
                for row in rows[top + 1 : bottom + 1]:
                    row[left] = rows[top][left]
        yield make_grid(path.name, name, rows)


def read_workbook(path: Path) -> list[Grid]:
    limits.check(path.name, path.stat().st_size, limits.WORKBOOK_BYTES, "bytes")
    try:
        if zipfile.is_zipfile(path):
            with _checked_xlsx(path) as file:
                return list(_grids(path, file, set(_xlsx_percent_cells(path))))
        with path.open("rb") as file:
            return list(_grids(path, file, set(_xls_percent_cells(path))))
    except (BadFile, MemoryError):
        raise
    except Exception as error:  # The readers raise all manner of errors on damaged bytes.
        raise BadFile(f"{path.name}: the workbook is damaged or encrypted ({error}).") from None
