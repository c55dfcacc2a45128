"""What it would take to reach a TFR."""

from loaders.errors import WarehouseError
from loaders.observations.vocabulary import MEASURES
from warehouse.database.reading import Database, Location, reading
from warehouse.questions import starting_point
from warehouse.questions.citations import citations
from warehouse.questions.completion import completion
from warehouse.questions.scope import Scope
from warehouse.questions.selection import Choice, choice_notes, newer_survey, select
from warehouse.questions.target import query, table, words
from warehouse.questions.target.result import Need, is_of_one
from warehouse.render.answer import Answer, View, chart_in
from warehouse.render.records import as_rows, reader
from warehouse.render.topics import limit

VIEW = View[list[Need]]("target", as_rows, reader(Need), table.tables, chart_in(__name__))


def levers(
    database: Database,
    scope: Scope,
    chosen: Choice,
    tfr: float | None = None,
    year: int | None = None,
) -> Answer[list[Need]]:
    needs = query.solve(database, scope, chosen, tfr)
    if year is not None:
        needs = [query.with_pace(database, need, year) for need in needs]
    use, findings = needs[0], words.findings(needs)
    caveats = newer_survey(database, scope, chosen, use.survey_year)
    if any(need.is_feasible is not None for need in needs):
        caveats.append(limit(starting_point.ALL_ELSE_FIXED))
        if is_of_one(needs):
            caveats += starting_point.against_wanted(database, use.population_id, use.target_tfr)
    if is_of_one(needs) and use.tfr_observed and not use.is_met:
        if use.required_value is not None:
            demand = starting_point.demand(database, use.population_id, use.method)
            findings.append(starting_point.against_demand(use.required_value, demand))
        elif use.is_feasible is None and chosen.is_merged:
            caveats += words.no_contraception(use, query.lacking_for_contraception(database, use))
        findings += words.pace(use)
    populations = list(dict.fromkeys(need.population_id for need in needs))
    caveats += completion(database, populations, chosen)
    caveats += citations(database, populations, caveats=False)
    title = scope.heading(chosen.source, chosen.method)
    return Answer(needs, VIEW, title, findings, caveats, method=chosen.method)


def target(
    country: str,
    tfr: float | None = None,
    *,
    year: int | None = None,
    by: str | None = None,
    subgroup: str | None = None,
    survey: str | int | None = None,
    source: str | None = None,
    method: str | None = None,
    db: Location = None,
) -> Answer[list[Need]]:
    """The value of each lever that would give `tfr`, by default replacement fertility.

    With `year`, also the pace that prevalence needs, beside paces that were achieved.
    """
    highest = MEASURES["tfr"].maximum
    if tfr is not None and not 0 < tfr <= highest:
        raise WarehouseError(
            f"The target TFR must be above 0 and at most {highest:g}, not {tfr:g}."
        )
    with reading(db) as database:
        selection = select(database, source, method)
        scope, candidates = starting_point.choose(
            database, country, by, subgroup, survey, selection
        )
        answer = levers(database, scope, candidates[0], tfr, year)
        answer.notes = choice_notes(database, candidates[0], candidates)
        return answer
