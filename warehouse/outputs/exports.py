"""Write the tables, or a blank input sheet, to files."""

import os
from collections.abc import Sequence
from pathlib import Path
from typing import Literal

from loaders.errors import WarehouseError, suggestion
from loaders.observations.names import literal
from warehouse.answers.answer import Answer
from warehouse.database.progress import Progress, silent
from warehouse.database.reading import Database, Location, reading
from warehouse.outputs.spreadsheet_text import guarded_sql
from warehouse.outputs.whole_files import staged

Format = Literal["parquet", "csv", "xlsx"]
_ALWAYS = ("sources", "data_dictionary")
_EXCEL_ROWS = 1_048_575


def analyst_tables(database: Database) -> list[str]:
    return database.column("select distinct table_name from data_dictionary order by 1")


def _copy(database: Database, table: str, kind: str, file: Path) -> None:
    relation = database.connection.table(table)
    columns = [
        f'{guarded_sql(f"{table}.{name}")} as "{name}"'
        if kind == "csv" and type_.id == "varchar"
        else f'"{name}"'
        for name, type_ in zip(relation.columns, relation.types, strict=True)
    ]
    query = f"select {', '.join(columns)} from {table}"
    database.connection.execute(f"copy ({query}) to {literal(file)} (format {kind})")


def _workbook(database: Database, counts: dict[str, int], file: Path, progress: Progress) -> None:
    from loaders.cells.new_workbook import new_workbook

    if large := [table for table, count in counts.items() if count > _EXCEL_ROWS]:
        raise WarehouseError(
            f"{', '.join(large)}: more rows than an Excel sheet holds. "
            "Export Parquet or CSV, or choose tables with --table."
        )
    with new_workbook(file, constant_memory=True, default_date_format="yyyy-mm-dd hh:mm") as book:
        bold = book.add_format({"bold": True})
        for done, table in enumerate(counts):
            progress("Writing the workbook", done, len(counts))
            sheet = book.add_worksheet(table)
            # Left to itself, the library takes some texts for formulas or links.
            sheet.add_write_handler(str, lambda own, *cell: own.write_string(*cell))
            cursor = database.connection.execute(f"select * from {table}")
            names = [column[0] for column in cursor.description]
            for column, name in enumerate(names):
                sheet.set_column(column, column, max(12, len(name) + 3))
            sheet.write_row(0, 0, names, bold)
            for number, row in enumerate(iter(cursor.fetchone, None), 1):
                sheet.write_row(number, 0, row)
            sheet.freeze_panes(1, 0)
            sheet.autofilter(0, 0, counts[table], len(names) - 1)


def export(
    path: str | os.PathLike[str],
    format: Format | None = None,
    *,
    tables: Sequence[str] = (),
    db: Location = None,
    progress: Progress = silent,
) -> Answer:
    """Write one Excel workbook, or a folder with one Parquet or CSV file per table."""
    target = Path(path)
    suffix = target.suffix.lower().removeprefix(".")
    known = ("parquet", "csv", "xlsx")
    kind = format or suffix
    if kind not in known or (suffix in known and suffix != kind):
        raise WarehouseError(
            f"{target}: give a path that ends in .xlsx, .csv or .parquet, or a folder and --format."
        )
    with reading(db) as database:
        names = analyst_tables(database)
        for table in set(tables) - set(names):
            raise WarehouseError(f"There is no table {table!r}.{suggestion(table, names)}")
        chosen = dict.fromkeys([*_ALWAYS, *(tables or names)])
        counts = {table: database.value(f"select count(*) from {table}") for table in chosen}
        if kind == "xlsx":
            file = target if suffix == kind else target / "warehouse.xlsx"
            files = dict.fromkeys(counts, file)
            with staged(file, database) as folder:
                _workbook(database, counts, folder / file.name, progress)
        else:
            files = {table: target / f"{table}.{kind}" for table in counts}
            with staged(files["sources"], database) as folder:
                for done, (table, file) in enumerate(files.items()):
                    progress("Writing the tables", done, len(files))
                    _copy(database, table, kind, folder / file.name)
        rows = [{"table": t, "rows": counts[t], "file": str(files[t])} for t in counts]
        return Answer(rows, notes=database.warnings)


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
