"""The options that commands share."""

from pathlib import Path

import click

from loaders.errors import BadValue

PATH = click.Path(path_type=Path, readable=False)

db = click.option(
    "--db", type=PATH, help="The database. Default: WAREHOUSE_DB, else ./warehouse.duckdb."
)
country = click.argument(
    "country",
    nargs=-1,
    required=True,
    metavar="COUNTRY",
    callback=lambda context, parameter, words: " ".join(words),  # Sri Lanka needs no quotes.
)
any_country = click.argument(
    "country",
    nargs=-1,
    metavar="[COUNTRY]",
    callback=lambda context, parameter, words: " ".join(words) or None,
)
details = click.option("--details", is_flag=True, help="Give every table, caveat and citation.")
source = click.option("--source", help="Whose figures to use. Default: the merged record.")
method = click.option("--method", help="How to compute the indices. Default: auto.")
by = click.option(
    "--by", metavar="DIMENSION", help="region, residence, education, wealth or your own."
)
subgroup = click.option("--subgroup", help="One subgroup, such as Rural.")
survey = click.option("--survey", help="A year, a label such as 1993-94, or a DHS id.")
settings = click.option(
    "--set", "settings", multiple=True, metavar="NAME=VALUE", help="Repeat it to set more."
)
row_format = click.option(
    "--format",
    type=click.Choice(["table", "csv", "json", "markdown", "latex"]),
    default="table",
    help="How to print.",
)


def _picture(context: click.Context, option: click.Parameter, path: Path | None) -> Path | None:
    if path and path.suffix.lower() not in (".png", ".svg", ".pdf"):
        raise BadValue(f"{path} cannot be a chart. Its name must end in .png, .svg or .pdf.")
    return path


chart = click.option(
    "--chart", type=PATH, metavar="FILE", callback=_picture, help="Draw it, as PNG, SVG or PDF."
)
