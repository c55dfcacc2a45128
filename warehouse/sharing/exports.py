"""Write the tables, or a blank input sheet, to files."""

import os
import shutil
from collections.abc import Sequence
from pathlib import Path
from typing import Literal

from loaders.errors import WarehouseError, suggestion
from loaders.observations.names import literal
from warehouse.database.progress import Progress, silent
from warehouse.database.reading import Database, Location, reading
from warehouse.render.answer import Listing, listing
from warehouse.render.spreadsheet_text import guarded_sql
from warehouse.render.whole_files import staged
from warehouse.sharing.dictionary import ANALYTICS, Described, described_tables

Format = Literal["parquet", "csv", "xlsx"]
_ALWAYS = ("sources", "data_dictionary")
_EXCEL_ROWS = 1_048_575
_README = """\
Start in the folder analytics. It has one figure for each thing, from the merged record.
Its analytics_dictionary describes every column there.

The files beside this note have every source and method side by side, so choose one of each
before you add anything up. The file data_dictionary describes them. Copies of the tables of
analytics lie among them, for programs that look for them here.
"""


def _copy(database: Database, table: Described, kind: str, file: Path) -> None:
    columns = [
        f'{guarded_sql(f"{table.name}.{column.name}")} as "{column.name}"'
        if kind == "csv" and column.data_type == "VARCHAR"
        else f'"{column.name}"'
        for column in table.columns
    ]
    query = f"select {', '.join(columns)} from {table.relation}"
    database.connection.execute(f"copy ({query}) to {literal(file)} (format {kind})")


def _in_folder(table: Described, kind: str) -> Path:
    """Relative to the folder. A table whose name is taken goes only into its schema's."""
    return Path(f"{table.short_name.replace('.', '/')}.{kind}")


def _folder(
    database: Database, tables: list[Described], kind: str, folder: Path, progress: Progress
) -> None:
    for done, table in enumerate(tables):
        progress("Writing the tables", done, len(tables))
        file = folder / _in_folder(table, kind)
        file.parent.mkdir(exist_ok=True)
        _copy(database, table, kind, file)


def _set_analytics_apart(tables: list[Described], kind: str, folder: Path) -> None:
    for table in tables:
        if table.name == "analytics_dictionary" or table.schema == ANALYTICS:
            file = folder / _in_folder(table, kind)
            if file.parent == folder:
                shutil.copyfile(file, folder / ANALYTICS / file.name)
    (folder / "README.txt").write_text(_README, encoding="utf-8")


def _chosen(database: Database, names: Sequence[str]) -> list[Described]:
    """The tables asked for, with the sources and the dictionaries that explain them."""
    known = described_tables(database)
    by_name = {name: table for table in known for name in (table.short_name, table.relation)}
    for name in names:
        if name not in by_name:
            raise WarehouseError(f"There is no table {name!r}.{suggestion(name, list(by_name))}")
    chosen = [by_name[name] for name in names] or known
    always = [by_name[name] for name in _ALWAYS]
    if any(table.schema == ANALYTICS for table in chosen):
        always.append(by_name["analytics_dictionary"])
    return list({table.relation: table for table in (*always, *chosen)}.values())


def _workbook(
    database: Database,
    tables: list[Described],
    counts: dict[str, int],
    file: Path,
    progress: Progress,
) -> None:
    from loaders.cells.new_workbook import new_workbook

    if large := [table for table, count in counts.items() if count > _EXCEL_ROWS]:
        raise WarehouseError(
            f"{', '.join(large)}: more rows than an Excel sheet holds. "
            "Export Parquet or CSV, or choose tables with --table."
        )
    with new_workbook(file, constant_memory=True, default_date_format="yyyy-mm-dd hh:mm") as book:
        bold = book.add_format({"bold": True})
        for done, table in enumerate(tables):
            progress("Writing the workbook", done, len(counts))
            sheet = book.add_worksheet(table.short_name)
            # Left to itself, the library takes some texts for formulas or links.
            sheet.add_write_handler(str, lambda own, *cell: own.write_string(*cell))
            cursor = database.connection.execute(f"from {table.relation}")
            names = [column[0] for column in cursor.description]
            for column, name in enumerate(names):
                sheet.set_column(column, column, max(12, len(name) + 3))
            sheet.write_row(0, 0, names, bold)
            for number, row in enumerate(iter(cursor.fetchone, None), 1):
                sheet.write_row(number, 0, row)
            sheet.freeze_panes(1, 0)
            sheet.autofilter(0, 0, counts[table.short_name], len(names) - 1)


def export(
    path: str | os.PathLike[str],
    format: Format | None = None,
    *,
    tables: Sequence[str] = (),
    country: str | None = None,
    db: Location = None,
    progress: Progress = silent,
) -> Listing:
    """Write one Excel workbook, or a folder with one Parquet or CSV file per table.

    With `country`, it is a workbook for a person, of that country's `analytics` tables.
    """
    target = Path(path)
    suffix = target.suffix.lower().removeprefix(".")
    known = ("parquet", "csv", "xlsx")
    kind = format or suffix
    if country and (suffix != "xlsx" or kind != "xlsx" or tables):
        raise WarehouseError(
            "--country writes one workbook: give a path that ends in .xlsx, and no --table."
        )
    if kind not in known or (suffix in known and suffix != kind):
        raise WarehouseError(
            f"{target}: give a path that ends in .xlsx, .csv or .parquet, or a folder and --format."
        )
    with reading(db, writable=target if kind != "xlsx" else None) as database:
        if country:
            from warehouse.sharing.country_workbook import write_country

            return write_country(database, country, target)
        chosen = _chosen(database, tables)
        counts = {
            t.short_name: database.value(f"select count(*) from {t.relation}") for t in chosen
        }
        if kind == "xlsx":
            file = target if suffix == kind else target / "warehouse.xlsx"
            files = dict.fromkeys(counts, file)
            with staged(file, database) as folder:
                _workbook(database, chosen, counts, folder / file.name, progress)
        else:
            files = {table.short_name: target / _in_folder(table, kind) for table in chosen}
            with staged(files["sources"], database) as folder:
                _folder(database, chosen, kind, folder, progress)
                if not tables:
                    _set_analytics_apart(chosen, kind, folder)
        rows = [{"table": t, "rows": counts[t], "file": str(files[t])} for t in counts]
        return listing(rows, notes=database.warnings)


def template(path: str | os.PathLike[str], *, population: bool = False) -> None:
    """Write an input sheet to fill in, as .csv, .tsv or .xlsx."""
    from loaders.sheets.template import write_template

    target = Path(path)
    if target.suffix.lower() not in (".csv", ".tsv", ".xlsx"):
        raise WarehouseError(f"{target}: a template is a .csv, .tsv or .xlsx file.")
    with staged(target) as folder:
        if target.exists():
            raise WarehouseError(
                f"{target} exists, and may hold your figures. Choose another name."
            )
        write_template(folder / target.name, population)
