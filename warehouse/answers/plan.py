"""The population under a goal, and the contraceptives that it takes."""

from itertools import zip_longest

from loaders.errors import WarehouseError
from loaders.observations.names import listed
from loaders.store.goals import Goals
from warehouse.answers import choice, plan_words, request
from warehouse.answers.answer import Answer
from warehouse.answers.choice import Choice
from warehouse.answers.places import Country
from warehouse.answers.topics import detail
from warehouse.database.reading import Database, Row
from warehouse.formulas.plan_inputs import Inputs
from warehouse.formulas.plans import BASELINE, Plan


def _starts(database: Database, country: Country, source: str | None) -> list[tuple[Row, Inputs]]:
    """The sources that give a projection: the latest population first, then one with migration."""
    rows = database.rows(
        """select * from intermediate.int_plan_starts
        where country_iso3 = $iso3 order by loaded_at desc, source""",
        iso3=country.iso3,
    )
    if not rows:
        raise WarehouseError(
            f"There are no population figures for {country.name}. Get the UN's with "
            f"`warehouse fetch {country.iso3} --population`, or load the sheet that "
            "`warehouse template --population FILE` writes."
        )
    source = request.named(database, "source", source)
    if source and source not in (names := [row["source"] for row in rows]):
        raise WarehouseError(
            f"Source {source} has no population figures for {country.name}. These do: "
            f"{listed(names)}. --survey-source chooses the survey."
        )
    starts, causes = [], []
    for row in (row for row in rows if source in (None, row["source"])):
        try:
            starts.append((row, Inputs(row["figures"], row["load_year"])))
        except WarehouseError as error:
            causes.append(f"Source {row['source']} gives no projection: {error}.")
    if not starts:
        raise WarehouseError("\n".join(causes))
    database.warnings += causes
    return sorted(starts, key=lambda s: (-s[1].base_year, "net_migration" not in s[1].used))


def make_plan(
    database: Database,
    country: Country,
    goals: Goals,
    last_year: int | None = None,
    source: str | None = None,
    survey_source: str | None = None,
    method: str | None = None,
    name: str | None = None,
) -> tuple[Plan, list[str]]:
    """A plan, and the notes that say what was chosen for the user."""
    (start, inputs), *others = _starts(database, country, source)
    surveys = database.rows(
        """select *, survey_source as source from intermediate.int_plan_surveys
        where country_iso3 = $iso3 order by rank""",
        iso3=country.iso3,
    )
    if survey_source or method:
        what = f"a national TFR for {country.name}"
        by_choice = {Choice(row["source"], row["method"]): row for row in surveys}
        candidates = choice.fitting(database, list(by_choice), survey_source, method, what)
        surveys = [by_choice[one] for one in candidates]
    k = request.constants(database)
    name = name or ("goal" if any(goals) else BASELINE)
    plan = Plan(inputs, start, next(iter(surveys), {}), k, name, goals, last_year)
    notes = list(database.warnings)
    if others:
        names = listed(row["source"] for row, _ in others)
        using = f"Using the population of {start['source']}. Others, by --source: {names}."
        notes.append(detail(using))
    if last_year not in (None, plan.last_year):
        notes.append(f"A plan moves five years at a time, so it runs to {plan.last_year}.")
    return plan, notes


def described(plan: Plan) -> str:
    return f"{plan_words.goals(plan) or 'the baseline'} (source {plan.start['source']})"


def _title(plan: Plan) -> str:
    return f"{plan.start['country']} under {described(plan)}"


def _with_use_held(plan: Plan) -> Plan | None:
    """What a goal is set against: the survey's use of contraception, and so its TFR, held."""
    if not (any(plan.goals) and plan.survey):
        return None
    held = Goals({plan.survey["survey_year"] + 1: plan.survey["tfr_observed"]}, {}, {})
    return Plan(plan.inputs, plan.start, plan.survey, plan.k, "held", held, plan.last_year)


def population(database: Database, plan: Plan) -> Answer:
    rows, held = list(plan.projections()), _with_use_held(plan)
    for row, other in zip_longest(rows, held.projections() if held else ()):
        row["held_population"] = other and other["population"]
    findings = plan_words.findings(plan, rows)
    caveats = plan_words.inputs(database, plan)
    return Answer(rows, _title(plan), findings, caveats, question="plan")


def needs(database: Database, plan: Plan) -> Answer:
    rows, totals = list(plan.contraceptive_needs()), list(plan.projections())
    if not rows:
        if not plan.survey.get("is_tied"):
            lacking = "a survey with a TFR, prevalence and a method mix"
        elif totals[0]["married_women"] is None:
            lacking = "married_percent, by age or for ages 15-49, in any survey"
        elif not (plan.survey["mix"] or plan.goals.mix):
            lacking = "a method mix, from a survey or from --mix"
        else:
            lacking = "a TFR that some prevalence from 0 to 100% can give"
        raise WarehouseError(f"The needs of {plan.start['country']} take {lacking}. There is none.")
    findings = [*plan_words.users(totals), *plan_words.prevalence(plan, totals)]
    caveats = plan_words.inputs(database, plan, {row["contraceptive"] for row in rows})
    return Answer(rows, _title(plan), findings, caveats, question="needs")
