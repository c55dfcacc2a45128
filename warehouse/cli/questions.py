"""The commands that read."""

import sys
from pathlib import Path
from typing import Any

import click

from warehouse.cli import options
from warehouse.cli.application import app
from warehouse.cli.terminal import present, progress


@app.command("show")
@options.country
@options.by
@options.survey
@options.source
@options.method
@options.details
@options.row_format
@options.chart
@options.db
def _show(format: str, chart: Path | None, details: bool, **request: Any) -> None:
    """Show a country's indices, and the births that each determinant inhibits."""
    from warehouse.questions.show import show

    present(show(**request), format, chart=chart, details=details)


@app.command("decompose")
@options.any_country
@click.option("--from", "start", metavar="SURVEY", help="Default: the first survey.")
@click.option("--to", "end", metavar="SURVEY", help="Default: the last survey.")
@options.by
@click.option("--exact", is_flag=True, help="Share out the interaction, by Das Gupta's method.")
@click.option("--basis", type=click.Choice(["predicted", "observed"]), help="Default: both TFRs.")
@click.option("--ages", is_flag=True, help="Split the change by age group.")
@click.option(
    "--region", metavar="AREA", help="An area's pace by cause and decade, such as Southern Asia's."
)
@options.source
@options.method
@options.details
@options.row_format
@options.chart
@options.db
def _decompose(format: str, chart: Path | None, details: bool, **request: Any) -> None:
    """Say why fertility changed between two surveys, or in an area."""
    from warehouse.questions.decompose import decompose

    present(decompose(**request), format, chart=chart, details=details)


@app.command("compare")
@click.argument("country")
@click.argument("others", nargs=-1, metavar="[COUNTRY]...")
@click.option("--region", help="Add the countries of a UN region, such as Southern Asia.")
@click.option("--all", "all_countries", is_flag=True, help="Add every country: the default alone.")
@click.option(
    "--year", type=click.IntRange(1800, 2100), help="Use the nearest surveys, not the latest."
)
@click.option("--source", help="One source, or 'all' to mix them. Default: the merged record.")
@options.method
@options.details
@options.row_format
@options.chart
@options.db
def _compare(
    country: str,
    others: tuple[str, ...],
    format: str,
    chart: Path | None,
    details: bool,
    **request: Any,
) -> None:
    """Set a country beside others, a world region, or all."""
    from warehouse.questions.compare import compare

    present(compare(country, *others, **request), format, chart=chart, details=details)


@app.command("trend")
@click.argument("country")
@click.argument("others", nargs=-1, metavar="[COUNTRY]...")
@click.option(
    "--measure", metavar="NAME", help="Any figure of analytics.country_years, such as cpr_percent."
)
@options.by
@options.subgroup
@options.source
@click.option("--method", help="The observed TFR is the same under every method.")
@options.details
@options.row_format
@options.chart
@options.db
def _trend(
    country: str,
    others: tuple[str, ...],
    format: str,
    chart: Path | None,
    details: bool,
    **request: Any,
) -> None:
    """Show the trend of the TFR, its projection and its stalls. Or any figure over time."""
    from warehouse.questions.trend import trend

    present(trend(country, *others, **request), format, chart=chart, details=details)


@app.command("target")
@options.country
@click.option("--tfr", type=float, help="The TFR to reach. Default: replacement, 2.1.")
@click.option(
    "--year", type=click.IntRange(1800, 2200), help="Give the pace that reaches it by this year."
)
@options.by
@options.subgroup
@options.survey
@options.source
@options.method
@options.details
@options.row_format
@options.chart
@options.db
def _target(format: str, chart: Path | None, details: bool, **request: Any) -> None:
    """Say what each lever would have to be to reach a TFR."""
    from warehouse.questions.target import target

    present(target(**request), format, chart=chart, details=details)


@app.command("simulate")
@options.country
@options.settings
@click.option("--save", metavar="NAME", help="Keep it in the table scenarios, and rebuild.")
@options.by
@options.subgroup
@options.survey
@options.source
@options.method
@options.details
@options.row_format
@options.chart
@options.db
def _simulate(format: str, chart: Path | None, details: bool, **request: Any) -> None:
    """Show what other inputs, indices or parameters would do."""
    from warehouse.writes.scenarios import simulate

    with progress() as report:
        answer = simulate(**request, progress=report)
    present(answer, format, chart=chart, details=details)


@app.command("plan")
@options.country
@click.option("--to", type=int, metavar="YEAR", help="The last year. Default: 45 years on.")
@click.option("--tfr", multiple=True, metavar="YEAR=VALUE", help="A goal for the TFR.")
@click.option("--cpr", multiple=True, metavar="YEAR=VALUE", help="A goal for prevalence, in %.")
@click.option(
    "--mix",
    multiple=True,
    metavar="YEAR:CONTRACEPTIVE=PERCENT",
    help="A goal for a share of users. A year's shares add up to 100.",
)
@click.option("--needs", is_flag=True, help="Give users and supplies by contraceptive.")
@click.option("--save", metavar="NAME", help="Keep it in the tables, through every rebuild.")
@click.option("--source", help="Of the population figures. Default: the latest population.")
@click.option("--survey-source", help="Of the survey. Default: the merged record.")
@options.method
@options.details
@options.row_format
@options.chart
@options.db
def _plan(format: str, chart: Path | None, details: bool, **request: Any) -> None:
    """Project the population under goals, which can each be repeated for more years."""
    from warehouse.writes.plans import plan

    with progress() as report:
        answer = plan(**request, progress=report)
    present(answer, format, chart=chart, details=details)


@app.command("status")
@options.row_format
@options.db
def _status(format: str, **request: Any) -> None:
    """List the sources, and what each covers."""
    from warehouse.questions.listings import status

    present(status(**request), format)


@app.command("verify")
@click.option("--all", "is_whole", is_flag=True, help="List every figure, not only the errata.")
@click.option("--details", is_flag=True, expose_value=False, hidden=True)
@options.row_format
@options.chart
@options.db
def _verify(is_whole: bool, format: str, chart: Path | None, **request: Any) -> None:
    """Set the papers' printed results beside ours. Fail on an unexplained difference."""
    from warehouse.questions.verify import WHOLE_VIEW, verify

    answer = verify(**request)
    if is_whole:
        answer.view = WHOLE_VIEW
    present(answer, format, chart)
    sys.exit(int(any(one.verdict == "unexplained" for one in answer.result)))


@app.command("sql")
@click.argument("query")
@options.row_format
@options.db
def _sql(format: str, **request: Any) -> None:
    """Run one read-only query, in DuckDB's SQL."""
    from warehouse.questions.own_sql import sql

    present(sql(**request), format)
