"""Make a plan from the best population figures and survey that fit a request."""

from typing import NamedTuple

from loaders.errors import WarehouseError
from loaders.observations.names import listed
from loaders.store.goals import Goals
from warehouse.database.reading import Database, Row
from warehouse.formulas.plan_inputs import Inputs
from warehouse.formulas.plans import BASELINE, Plan
from warehouse.questions.places import Country
from warehouse.questions.plan.result import Projection
from warehouse.questions.scope import constants
from warehouse.questions.selection import Choice, select, stored_name
from warehouse.render.topics import detail


class _Start(NamedTuple):
    source: str
    row: Row
    inputs: Inputs


def _starts(database: Database, country: Country, source: str | None) -> list[_Start]:
    """The sources that give a projection: the latest population first, then one with migration."""
    rows = database.rows(
        "from questions.plan_starts where country_iso3 = $iso3 order by loaded_at desc, source",
        iso3=country.iso3,
    )
    by_source = {row["source"]: row for row in rows}
    if not rows:
        raise WarehouseError(
            f"There are no population figures for {country.name}. Get the UN's with "
            f"`warehouse fetch {country.iso3} --population`, or load the sheet that "
            "`warehouse template --population FILE` writes."
        )
    source = stored_name(database, "source", source)
    if source and source not in by_source:
        raise WarehouseError(
            f"Source {source} has no population figures for {country.name}. These do: "
            f"{listed(by_source)}. --survey-source chooses the survey."
        )
    starts, causes = [], []
    for name in [source] if source else by_source:
        row = by_source[name]
        try:
            starts.append(_Start(name, row, Inputs(row["figures"], row["load_year"])))
        except WarehouseError as error:
            causes.append(f"Source {name} gives no projection: {error}.")
    if not starts:
        raise WarehouseError("\n".join(causes))
    database.warnings += causes
    return sorted(starts, key=lambda s: (-s.inputs.base_year, "net_migration" not in s.inputs.used))


def _survey(database: Database, country: Country, source: str | None, method: str | None) -> Row:
    """Empty if the country has none."""
    rows = database.rows(
        "from questions.plan_surveys where country_iso3 = $iso3 order by rank", iso3=country.iso3
    )
    selection = select(database, source, method)
    if selection.is_default:
        return next(iter(rows), {})
    by_choice = {Choice(row["survey_source"], row["method"]): row for row in rows}
    return by_choice[selection.fitting(list(by_choice), f"a national TFR for {country.name}")[0]]


def make_plan(
    database: Database,
    country: Country,
    goals: Goals,
    last_year: int | None = None,
    source: str | None = None,
    survey_source: str | None = None,
    method: str | None = None,
    name: str | None = None,
) -> tuple[Projection, list[str]]:
    """A plan, and the notes that say what was chosen for the user."""
    start, *others = _starts(database, country, source)
    survey = _survey(database, country, survey_source, method)
    name = name or ("goal" if any(goals) else BASELINE)
    plan = Plan(start.inputs, start.row, survey, constants(database), name, goals, last_year)
    notes = list(database.warnings)
    if others:
        names = listed(other.source for other in others)
        notes.append(
            detail(f"Using the population of {start.source}. Others, by --source: {names}.")
        )
    if last_year not in (None, plan.last_year):
        notes.append(f"A plan moves five years at a time, so it runs to {plan.last_year}.")
    return Projection.of(plan), notes


def with_use_held(made: Projection) -> Plan | None:
    """What a goal is set against: the survey's use of contraception, and so its TFR, held."""
    plan, _, survey = made
    if not (made.has_goal and survey):
        return None
    held = Goals({survey.survey_year + 1: survey.tfr_observed}, {}, {})
    return Plan(plan.inputs, plan.start, plan.survey, plan.k, "held", held, plan.last_year)
