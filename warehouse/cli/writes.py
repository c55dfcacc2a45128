"""The commands that change the database."""

from collections import Counter
from pathlib import Path
from typing import Any, get_args

import click

import warehouse
from loaders.observations.names import listed, shell_word
from loaders.observations.options import AbortionEstimator, DurationEstimator
from warehouse.cli import options
from warehouse.cli.application import app
from warehouse.cli.terminal import present, progress, say, say_line, tell
from warehouse.database.reading import Row, database_path
from warehouse.render.answer import Listing

_no_build = click.option(
    "--no-build",
    "build",
    is_flag=True,
    flag_value=False,
    default=True,
    help="Store, and build later.",
)
_STATED = "For a women's file, or a sheet that omits it."
_NEXT = (
    "warehouse show Bangladesh",
    "warehouse compare Bangladesh India Nepal Pakistan",
    "warehouse target Bangladesh",
    "warehouse report bangladesh.html",
)


def _say_stored(name: str, rows: list[Row]) -> None:
    kinds = ("added", "replaced", "unchanged", "removed")
    counts = {kind: sum(row[kind] for row in rows) for kind in kinds}
    counted = ", ".join(f"{n:,} {kind}" for kind, n in counts.items() if n or kind == "added")
    found = (
        one or "every country" for row in rows for one in row["surveys"] + row["plan_countries"]
    )
    surveys = listed(found, 5)
    say(f"{name} ({rows[0]['format']}) into source {rows[0]['source']}: {surveys}.")
    say(f"  Observations: {counted}.")
    if any(row["redescribed"] for row in rows):
        say("  Their citation, labels or parents were brought up to date.")
    for why, count in sum((Counter(row["skipped"]) for row in rows), Counter[str]()).items():
        say(f"  Skipped {why}: {count:,}.")
    if len(rows) == 1 and rows[0]["citation"]:
        say(f"  Cited as: {rows[0]['citation']}")


def _say_outcome(answer: Listing) -> None:
    for note in answer.notes:
        tell(f"Warning: {note}")
    for finding in answer.findings:
        say(finding)


def _say_next(answer: Listing, is_built: bool) -> None:
    _say_outcome(answer)
    for caveat in answer.caveats:
        say(caveat)
    source, step = shell_word(answer.rows[-1]["source"]), "show COUNTRY"
    if not answer.rows[-1]["surveys"]:
        has_country = "" not in answer.rows[-1]["plan_countries"]
        step = f"plan COUNTRY {f'--source {source}' if has_country else '--needs'}"
    say(f"Next: warehouse {step if is_built else 'build'}")


@app.command("build")
@options.db
def _build(db: Path | None) -> None:
    """Create or update the database, load the bundled figures, and build and test the tables."""
    from warehouse.questions.decompose import decompose
    from warehouse.questions.verify import verify
    from warehouse.writes.build import build

    with progress() as report:
        answer = build(db=db, progress=report)
    say(f"Built {database_path(db)}. {verify(db=db).findings[0]}")
    _say_outcome(answer)
    say()
    present(decompose("Bangladesh", db=db), "table")
    print("", "Try next:", *(f"  {line}" for line in _NEXT), sep="\n")


@app.command("load")
@click.argument("files", nargs=-1, required=True, type=options.PATH)
@click.option("--source", help="Default: dhs, microdata, or the file's name.")
@click.option("--citation", help="How to cite the figures of this load.")
@_no_build
@click.option("--country", default="", help=_STATED)
@click.option("--survey", default="", help=_STATED)
@click.option("--encoding", default="", help="For text that is not UTF-8, such as cp1251.")
@click.option(
    "--duration",
    type=click.Choice(get_args(DurationEstimator)),
    default="dhs",
    help="The estimator of mean durations in a women's file. Default: dhs.",
)
@click.option(
    "--abortion",
    type=click.Choice(get_args(AbortionEstimator)),
    default="induced",
    help="The estimator of abortion in a women's file. Default: induced.",
)
@click.option(
    "--map",
    "mapping",
    multiple=True,
    metavar="TEXT=MEANING",
    help="What a header or a cell means: a role, a measure, a country, a survey, an age, a "
    "subgroup, or skip. No guess overrules it.",
)
@click.option("--header-row", type=int, help="The number of the row that holds the headers.")
@click.option("--complete", is_flag=True, help="Trust a women's file that lacks an age or a place.")
@click.option("--measure", default="", help="For a sheet of one measure that does not name it.")
@click.option(
    "--dry-run", is_flag=True, help="Show what would be read and replaced, and store nothing."
)
@click.option("--prefer", is_flag=True, help="Make its source the most preferred.")
@options.db
def _load(files: tuple[Path, ...], **request: Any) -> None:
    """Validate and store sheets, publishers' downloads or women's files, and rebuild the tables."""
    from warehouse.writes.sources import load

    with progress() as report:
        answer = load(*files, **request, progress=report)
    for row in answer.rows:
        _say_stored(row["origin"], [row])
        if request["dry_run"]:
            for line in row["layout"]:
                say_line(line)
            for measure, example in row["measures"].items():
                say(f"  {measure}: {example}")
    if request["dry_run"]:
        _say_outcome(answer)
        say("This was a dry run. Nothing was stored.")
    else:
        _say_next(answer, request["build"])


@app.command("fetch")
@click.argument("countries", nargs=-1)
@click.option("--all", "all_countries", is_flag=True, help="Every DHS country.")
@click.option("--national", is_flag=True, help="National figures only, in a few requests.")
@click.option("--api-url", help="Default: WAREHOUSE_API_URL, else the DHS Program's.")
@click.option("--skip-failed", is_flag=True, help="Store the rest if some surveys fail.")
@click.option("--population", is_flag=True, help="Get the UN's figures for plan, not surveys.")
@click.option("--population-url", metavar="BASE", help="Look for the UN's files there, by name.")
@_no_build
@options.db
def _fetch(countries: tuple[str, ...], **request: Any) -> None:
    """Download surveys from the DHS Program API, or populations from the UN."""
    from warehouse.writes.fetch import fetch

    with progress() as report:
        answer = fetch(*countries, **request, progress=report)
    _say_stored("Fetched", answer.rows)
    _say_next(answer, request["build"])


@app.command("combine")
@click.argument("name")
@click.argument("base")
@click.argument("fillers", nargs=-1, required=True, metavar="FILLER...")
@options.db
def _combine(name: str, base: str, fillers: tuple[str, ...], db: Path | None) -> None:
    """Make the source NAME: BASE's surveys, with the inputs that they lack from the fillers."""
    from warehouse.writes.sources import combine

    with progress() as report:
        answer = combine(name, base, *fillers, db=db, progress=report)
    present(answer, "table")
    say(f"Next: warehouse show COUNTRY, or with --source {shell_word(name)} for it alone")


@app.command("unload")
@click.argument("source")
@options.db
def _unload(source: str, db: Path | None) -> None:
    """Remove a source, and rebuild the tables."""
    from warehouse.writes.sources import remove

    with progress() as report:
        count, findings = remove(source, db, report)
    say(f"Removed source {source}" + (f" and its {count:,} observations." if count else "."))
    for finding in findings:
        say(finding)


@app.command("prefer")
@click.argument("sources", nargs=-1, metavar="[SOURCE]...")
@click.option("--none", is_flag=True, help="Prefer no source.")
@options.db
def _prefer(sources: tuple[str, ...], **request: Any) -> None:
    """Have the merged record take these sources first. With none, list them."""
    from warehouse.writes.sources import prefer

    with progress() as report:
        answer = prefer(*sources, **request, progress=report)
    _say_outcome(answer)


@app.command("history")
@click.argument("number", type=int, required=False, metavar="[N]")
@click.option("--clear", is_flag=True, help="Forget every write and old value, as before sharing.")
@options.row_format
@options.db
def _history(format: str, **request: Any) -> None:
    """List the writes. With N, give each figure's old and new value."""
    from warehouse.writes.history import history

    with progress() as report:
        answer = history(**request, progress=report)
    present(answer, format)


@app.command("undo")
@click.argument("number", type=int, required=False, metavar="[N]")
@options.db
def _undo(**request: Any) -> None:
    """Put figures and preferences back as before write N, by default the latest."""
    from warehouse.writes.history import undo

    with progress() as report:
        answer = undo(**request, progress=report)
    _say_outcome(answer)


@app.group("method")
def _method() -> None:
    """List the methods, or add your own."""


@_method.command("list")
@options.row_format
@options.db
def _list_methods(format: str, db: Path | None) -> None:
    """List the methods. CSV and JSON give every parameter."""
    from warehouse.questions.listings import methods

    present(methods(db=db), format)


@_method.command("add")
@click.argument("name")
@click.option("--like", required=True, metavar="METHOD", help="The method to start from.")
@options.settings
@options.db
def _add_method(name: str, **request: Any) -> None:
    """Add or replace a method of your own, and build it for every population.

    It can set total_fecundity, sterility_adjustment, duration_measure, adolescent_rule, uses_cp,
    effectiveness_pill and the like, and effectiveness_set: polis2016 or spectrum.
    """
    with progress() as report:
        warehouse.add_method(name, **request, progress=report)
    say(f"Added method {name}. Next: warehouse show COUNTRY --method {shell_word(name)}")


@_method.command("remove")
@click.argument("name")
@options.db
def _remove_method(name: str, db: Path | None) -> None:
    """Remove a method of your own."""
    with progress() as report:
        warehouse.remove_method(name, db=db, progress=report)
    say(f"Removed method {name}.")


@app.group("scenario")
def _scenario() -> None:
    """List or remove saved simulations and plans."""


@_scenario.command("list")
@options.row_format
@options.db
def _list_scenarios(format: str, db: Path | None) -> None:
    """List the saved scenarios and plans."""
    from warehouse.questions.listings import scenarios

    present(scenarios(db=db), format)


@_scenario.command("remove")
@click.argument("name")
@options.db
def _remove_scenario(name: str, db: Path | None) -> None:
    """Remove a saved scenario or plan."""
    with progress() as report:
        warehouse.remove_scenario(name, db=db, progress=report)
    say(f"Removed scenario {name}.")
