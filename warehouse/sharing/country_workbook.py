"""A workbook for a person: one country's tables of `analytics`, between contents and sources."""

import textwrap
from collections.abc import Sequence
from datetime import date
from pathlib import Path
from typing import Any

from loaders.cells.new_workbook import new_workbook
from warehouse.database.reading import Database
from warehouse.questions import places
from warehouse.render.answer import Listing, listing
from warehouse.render.whole_files import staged
from warehouse.sharing.dictionary import ANALYTICS, Described, described_tables

_ORDER = (
    *("survey_indicators", "latest", "changes", "stall_periods", "subgroup_indicators"),
    *("subgroup_changes", "age_indicators"),
    *("age_changes", "method_mix", "country_gaps", "country_years", "region_years", "provenance"),
)
# Every row of the workbook would repeat these. A citation is given once, with its source.
_REPEATED = ("country_iso3", "country", "world_region", "citation")
_WIDEST, _LINE_POINTS = 70, 15
_HEADING = {"bold": True, "bottom": 1, "bg_color": "#E8EDF2"}


def _number_format(column: str) -> str:
    if column.endswith("_births"):
        return "+0.00;-0.00;0.00"
    if column.endswith(("_percent", "_per_1000")):
        return "0.0"
    if column in ("cm", "cc", "ca", "ci") or column.endswith("_se"):
        return "0.000"
    return "0.00" if "tfr" in column else "General"


def _write(book: Any, name: str, header: Sequence[str], rows: Sequence[Sequence[object]]) -> Any:
    sheet = book.add_worksheet(name)
    # Left to itself, the library takes some texts for formulas or links.
    sheet.add_write_handler(str, lambda own, *cell: own.write_string(*cell))
    for index, column in enumerate(header):
        cells = [row[index] for row in rows]
        longest = max((len(str(c)) for c in cells if isinstance(c, str | date)), default=0)
        # The indent keeps a heading clear of its filter button.
        side = {"align": "left", "indent": 1} if longest else {"align": "right", "indent": 2}
        style = {"num_format": _number_format(column), "valign": "top"}
        if any(isinstance(cell, date) for cell in cells):
            style["num_format"] = "yyyy-mm-dd"
        sheet.set_column(index, index, min(max(longest + 3, len(column) + 5), _WIDEST + 5))
        sheet.write(0, index, column, book.add_format(side | _HEADING))
        wrapping = {"text_wrap": longest > _WIDEST}
        sheet.write_column(1, index, cells, book.add_format(side | style | wrapping))
    for number, row in enumerate(rows, 1):  # Not every program makes a wrapped row taller.
        lines = max(len(textwrap.wrap(str(cell), _WIDEST)) for cell in row)
        if lines > 1:
            sheet.set_row(number, _LINE_POINTS * lines)
    sheet.freeze_panes(1, 1)
    sheet.set_landscape()
    sheet.fit_to_pages(1, 0)
    return sheet


def _rows(
    database: Database, table: Described, country: places.Country
) -> tuple[list[str], list[tuple[object, ...]]]:
    """Without the columns that are empty for this country."""
    key, value, repeated = "country_iso3", country.iso3, set(_REPEATED)
    if table.name == "region_years":
        key, value, repeated = "world_region", country.world_region or "", set()
    names = [column.name for column in table.columns if column.name not in repeated]
    order = [column.name for column in table.columns if column.is_key]
    if "survey_year" in names:
        order.insert(0, "survey_year")
    relation = table.relation
    if "subgroup" in names:
        relation += " join analytics.subgroups using (dimension, subgroup)"
        names.insert(names.index("subgroup") + 1, "sort_order")
        order.insert(order.index("subgroup"), "sort_order")
    rows = database.connection.execute(
        f"""select {", ".join(names)} from {relation}
        where {key} = ? order by {", ".join(order)}""",
        [value],
    ).fetchall()
    kept = [index for index in range(len(names)) if any(row[index] is not None for row in rows)]
    return [names[index] for index in kept], [tuple(row[index] for index in kept) for row in rows]


def write_country(database: Database, name: str, path: Path) -> Listing:
    country = places.stored_country(database, name)
    tables = {t.name: t for t in described_tables(database) if t.schema == ANALYTICS}
    sheets = {name: _rows(database, tables[name], country) for name in _ORDER}
    sheets = {name: sheet for name, sheet in sheets.items() if sheet[1]}
    meanings = {
        (column.name, column.description): None
        for name, (header, _) in sheets.items()
        for column in (*tables[name].columns, *tables["subgroups"].columns[2:])
        if column.name in header
    }
    sheets["columns"] = ["column", "meaning"], sorted(meanings)
    sheets["sources"] = (
        ["source", "citation", "caveat"],
        database.connection.execute(
            """select distinct source, provenance.citation, caveat
            from analytics.provenance join sources using (source)
            where country_iso3 = ? order by all""",
            [country.iso3],
        ).fetchall(),
    )
    about = {name: table.description for name, table in tables.items()}
    about |= {"columns": "What each column means.", "sources": "How to cite the figures."}
    contents = [(name, len(rows), about[name]) for name, (_, rows) in sheets.items()]
    with staged(path, database) as folder, new_workbook(folder / path.name) as book:
        header = ["Sheet", "Rows", f"Fertility in {country.name}: what each sheet holds"]
        first = _write(book, "contents", header, contents)
        link = book.add_format(
            {"font_color": "#14527F", "underline": 1, "valign": "top", "indent": 1}
        )
        for number, (name, (header, rows)) in enumerate(sheets.items(), 1):
            first.write_url(number, 0, f"internal:{name}!A1", link, name)
            _write(book, name, header, rows).autofilter(0, 0, len(rows), len(header) - 1)
    written = [{"table": name, "rows": rows, "file": str(path)} for name, rows, _ in contents]
    return listing(written, notes=database.warnings)
