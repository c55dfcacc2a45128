"""The application, and the options that its commands share."""

import io
import os
import sys
from pathlib import Path

import click

from loaders.errors import WarehouseError
from warehouse.cli.terminal import tell

PATH = click.Path(path_type=Path, readable=False)
_BEST = "Default: the one that covers the request best."

db = click.option(
    "--db", type=PATH, help="The database. Default: WAREHOUSE_DB, else ./warehouse.duckdb."
)
country = click.argument("country")
source = click.option("--source", help=_BEST)
method = click.option("--method", help=_BEST)
by = click.option(
    "--by", metavar="DIMENSION", help="region, residence, education, wealth or your own."
)
subgroup = click.option("--subgroup", help="One subgroup, such as Rural.")
survey = click.option("--survey", help="A year, a label such as 1993-94, or a DHS id.")
settings = click.option(
    "--set", "settings", multiple=True, metavar="NAME=VALUE", help="Repeat it to set more."
)
row_format = click.option(
    "--format", type=click.Choice(["table", "csv", "json"]), default="table", help="How to print."
)


@click.group(context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100})
@db
@click.version_option(package_name="fertility-warehouse")
def app(db: Path | None) -> None:
    """Why did fertility fall, or stall? Bongaarts's proximate determinants for DHS countries.

    Start with `warehouse build`. A COUNTRY is a name or an ISO3 code.
    """
    # --db may also follow the command. That one wins, as it does over the variable.
    if db:
        os.environ["WAREHOUSE_DB"] = str(db)


def main() -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):  # A name that the terminal lacks is no failure.
            stream.reconfigure(errors="backslashreplace")
    try:
        app(prog_name="warehouse")
    except WarehouseError as error:
        tell(f"Error: {error}")
        sys.exit(1)
