"""The commands that write something other than the database."""

from pathlib import Path
from typing import Any

import click

import warehouse
from loaders.observations.names import fold, listed, shell_word
from warehouse.cli import options
from warehouse.cli.application import app
from warehouse.cli.terminal import progress, say, tell
from warehouse.render.answer import Listing
from warehouse.render.topics import advice


def _say_written(answer: Listing, where: str) -> None:
    for note in answer.notes:
        tell(note)
    count = sum(row["rows"] for row in answer.rows)
    say(f"Wrote {len(answer.rows)} tables, {count:,} rows, to {where}.")


@app.command("template")
@click.argument("file", type=options.PATH)
@click.option("--population", is_flag=True, help="The sheet of population figures, for plan.")
@options.db
def _template(file: Path, population: bool, db: Path | None) -> None:
    """Write an input sheet to fill in, as .csv, .tsv or .xlsx."""
    warehouse.template(file, population=population)
    say(f"Wrote {file}. Replace its example figures, and run `warehouse load` on it.")


def _file_and_country(file: Path, words: tuple[str, ...]) -> tuple[Path, str]:
    """A country alone names its own file."""
    if not file.suffix and len(file.parts) == 1:
        from loaders.observations.countries import is_country

        if is_country(name := " ".join((file.name, *words))):
            return Path(f"{fold(name).replace(' ', '_')}.html"), name
    return file, " ".join(words) or "Bangladesh"


@app.command("report")
@click.argument("file", type=options.PATH)
@click.argument("country", nargs=-1, metavar="[COUNTRY]")
@options.source
@options.method
@click.option(
    "--boundaries",
    type=options.PATH,
    metavar="FILE",
    help="Regions' shapes for the map: GeoJSON, or a zipped shapefile.",
)
@click.option("--credit", help="Whom to credit for the shapes. Default: what their file says.")
@options.db
def _report(file: Path, country: tuple[str, ...], **request: Any) -> None:
    """Write one HTML page of findings, charts and maps, which works offline.

    The country is Bangladesh unless another is named. A country alone, as in `report Kenya`,
    writes kenya.html.
    """
    from warehouse.reports import write_report

    file, name = _file_and_country(file, country)
    with progress() as report:
        notes = write_report(file, name, **request, progress=report)
    for note in notes:
        tell(note)
    say(f"Wrote {file}. Open it in a browser.")


@app.command("paper")
@click.argument("folder", type=options.PATH)
@click.argument("countries", nargs=-1, required=True, metavar="COUNTRY [OTHER]...")
@options.db
def _paper(folder: Path, countries: tuple[str, ...], db: Path | None) -> None:
    """Write a paper's tables, figures, methods, references and inputs, and a script to rerun it."""
    from warehouse.papers import paper

    with progress() as report:
        answer = paper(folder, *countries, db=db, progress=report)
    for note in answer.notes:
        tell(note)
    say(f"Wrote {len(answer.rows)} files to {folder}. Start with methods.md.")
    say(advice("To check them", f"python {shell_word(str(folder / 'reproduce.py'))}"))


@app.command("export")
@click.argument("path", type=options.PATH)
@click.option(
    "--format", type=click.Choice(["parquet", "csv", "xlsx"]), help="Default: by PATH's extension."
)
@click.option("--table", "tables", multiple=True, help="Only this table. Repeat it for more.")
@click.option("--country", help="Write a workbook for a person, of this country alone.")
@options.db
def _export(path: Path, **request: Any) -> None:
    """Write the tables as one Excel workbook, or as a folder of Parquet or CSV files."""
    from warehouse.sharing.exports import export

    with progress() as report:
        answer = export(path, **request, progress=report)
    _say_written(answer, str(path))


@app.command("publish")
@click.argument("url")
@click.option(
    "--schema",
    default="fertility",
    help="The schema to fill. Default: fertility. The schema analytics goes beside it.",
)
@options.db
def _publish(url: str, **request: Any) -> None:
    """Copy the tables to PostgreSQL, at a URL like postgresql://user@host/database."""
    from warehouse.sharing.postgres import publish

    with progress() as report:
        answer = publish(url, **request, progress=report)
    _say_written(answer, f"schemas {listed(row['schema'] for row in answer.rows)}")


@app.command("boards")
@click.option("--port", type=click.IntRange(1, 65535), default=8050, help="Default: 8050.")
@options.db
def _boards(**request: Any) -> None:
    """Serve two dashboards in dbt-charts: all countries, and one against its area."""
    from warehouse.sharing.boards import boards

    boards(**request)
