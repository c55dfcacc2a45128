"""The population under a goal, and the contraceptives that it takes."""

from loaders.errors import WarehouseError
from loaders.observations.names import listed
from loaders.store.goals import Goals
from warehouse.answers import choice, plan_words, request
from warehouse.answers.answer import Answer
from warehouse.database.reading import Database, Row
from warehouse.formulas.plan_inputs import Inputs
from warehouse.formulas.plans import BASELINE, Plan


def _starts(database: Database, country: Row, source: str | None) -> list[tuple[Row, Inputs]]:
    """The sources that give a projection: the latest population first, then one with migration."""
    rows = database.rows(
        """select * from intermediate.int_plan_starts
        where country_iso3 = $iso3 order by loaded_at desc, source""",
        iso3=country["country_iso3"],
    )
    if not rows:
        raise WarehouseError(
            f"There are no population figures for {country['country']}. Load the UN's files, or "
            "the sheet that `warehouse template --population FILE` writes."
        )
    source = request.named(database, "source", source)
    if source and source not in (names := [row["source"] for row in rows]):
        raise WarehouseError(
            f"Source {source} has no population figures for {country['country']}. These do: "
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
    country: Row,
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
        iso3=country["country_iso3"],
    )
    if survey_source or method:
        what = f"a national TFR for {country['country']}"
        surveys = choice.fitting(database, surveys, survey_source, method, what)
    k = {row["constant"]: row["value"] for row in database.rows("select * from constants")}
    name = name or ("goal" if any(goals) else BASELINE)
    plan = Plan(inputs, start, next(iter(surveys), {}), k, name, goals, last_year)
    notes = list(database.warnings)
    if others:
        names = listed(row["source"] for row, _ in others)
        notes.append(f"Using the population of {start['source']}. Others, by --source: {names}.")
    if last_year not in (None, plan.last_year):
        notes.append(f"A plan moves five years at a time, so it runs to {plan.last_year}.")
    return plan, notes


def described(plan: Plan) -> str:
    return f"{plan_words.goals(plan) or 'the baseline'} (source {plan.start['source']})"


def _title(plan: Plan) -> str:
    return f"{plan.start['country']} under {described(plan)}"


def population(database: Database, plan: Plan) -> Answer:
    rows = list(plan.projections())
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
