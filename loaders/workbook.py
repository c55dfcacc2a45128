"""Read Excel workbooks as the text that their cells show."""

import io
import re
import zipfile
from collections.abc import Iterator
from pathlib import Path

from python_calamine import CalamineWorkbook, SheetTypeEnum

from loaders import limits
from loaders.errors import BadFile
from loaders.grid import Grid, make_grid
from loaders.statcompiler import is_from_statcompiler

Cell = tuple[str, int, int]
_REFERENCE = re.compile(
    rb'<(?:\w+:)?c [^>]{0,80}?\br="([A-Z]{1,3})(\d{1,7})"[^>]{0,80}[^/>]?(?<!/)>'
)
_PERCENT_STYLE = re.compile(rb'numFmtId="(9|10)"|formatCode="[^"]*%')
_ERROR_CELL = re.compile(rb'\br="([A-Z]+\d+)"[^>]{0,80} t="e"[^>]*>.{0,400}?<v>(#[^N<]|#NU|#NAM)')


def _shows_percent(number_format: str) -> bool:
    return "%" in re.sub(r'"[^"]*"|\\.', "", number_format)


def _check_xlsx(path: Path) -> bool:
    """Refuse a workbook that would fill memory, and say whether it has a percent style."""
    with zipfile.ZipFile(path) as archive:
        size = sum(member.file_size for member in archive.infolist())
        limits.check(path.name, size, limits.WORKBOOK_BYTES, "unzipped bytes")
        for member in archive.namelist():
            if not member.startswith("xl/worksheets/"):
                continue
            # The reader holds a sheet as one block, however few of its cells are filled.
            xml, width, height = archive.read(member), 0, 0
            for letters, row in (match.groups() for match in _REFERENCE.finditer(xml)):
                column = sum((c - 64) * 26**i for i, c in enumerate(reversed(letters)))
                width, height = max(width, column), max(height, int(row))
            limits.check(path.name, width, limits.COLUMNS, "columns")
            limits.check(path.name, width * height, limits.WORKBOOK_CELLS, "cells")
            # The reader would give these as empty. Only #N/A means that a value is missing.
            if b't="e"' in xml and (error := _ERROR_CELL.search(xml)):
                raise BadFile(f"{path.name}, cell {error[1].decode()}: its formula has an error.")
        styles = "xl/styles.xml"
        return styles in archive.namelist() and bool(_PERCENT_STYLE.search(archive.read(styles)))


def _xlsx_percent_cells(path: Path) -> Iterator[Cell]:
    import openpyxl

    with path.open("rb") as file:
        for sheet in openpyxl.load_workbook(file, read_only=True, data_only=True).worksheets:
            sheet.reset_dimensions()
            for cell in (cell for row in sheet.iter_rows() for cell in row):
                if cell.value is not None and _shows_percent(cell.number_format):
                    yield sheet.title, cell.row - 1, cell.column - 1


def _xls_percent_cells(path: Path) -> Iterator[Cell]:
    import xlrd

    book = xlrd.open_workbook(path, formatting_info=True, logfile=io.StringIO())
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


def _grids(path: Path, percent_cells: set[Cell]) -> Iterator[Grid]:
    with path.open("rb") as file:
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
            has_percent_style = _check_xlsx(path)
            grids = list(_grids(path, set()))
            # STATcompiler writes no percent cells, and styles that openpyxl cannot read.
            if has_percent_style and not any(map(is_from_statcompiler, grids)):
                return list(_grids(path, set(_xlsx_percent_cells(path))))
            return grids
        return list(_grids(path, set(_xls_percent_cells(path))))
    except (BadFile, MemoryError):
        raise
    except Exception as error:  # The three readers raise all manner of errors on damaged bytes.
        raise BadFile(f"{path.name}: the workbook is damaged or encrypted ({error}).") from None
