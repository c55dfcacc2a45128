"""Plan, and save a plan. Only saving writes, and imports what that takes."""

from typing import Any

from loaders.errors import BadValue
from loaders.observations.names import checked_name
from loaders.store.goals import LAST_YEAR, Given, parse_goals
from warehouse.database.progress import Progress, silent
from warehouse.database.reading import Location, reading
from warehouse.formulas.plans import BASELINE
from warehouse.questions.needs import needs as supplies
from warehouse.questions.places import known_country
from warehouse.questions.plan import population
from warehouse.questions.plan.query import make_plan
from warehouse.questions.selection import select
from warehouse.render.answer import Answer


def plan(
    country: str,
    *,
    to: int | None = None,
    tfr: Given = (),
    cpr: Given = (),
    mix: Given = (),
    needs: bool = False,
    save: str | None = None,
    source: str | None = None,
    survey_source: str | None = None,
    method: str | None = None,
    db: Location = None,
    progress: Progress = silent,
) -> Answer[Any]:
    """The population under goals, one row per five years. With no goal, it is the baseline.

    With `needs`, the rows are the users and supplies of each contraceptive.
    """
    goals = parse_goals(tfr, cpr, mix)
    name = None if save is None else checked_name(save, "plan")
    if name and name.casefold() == BASELINE:
        raise BadValue(f"{BASELINE} is the plan with no goal. Choose another name.")
    with reading(db) as database:
        found = known_country(database, country)
        made, notes = make_plan(database, found, goals, to, source, survey_source, method, name)
        answer: Answer[Any] = supplies(database, made) if needs else population(database, made)
        survey_source, method = None, None
        if made.survey:
            survey_source, method = select(database).as_stored(
                made.survey.survey_source, made.survey.method
            )
    answer.notes = notes
    if name:
        from loaders.store.saved import save_plan
        from warehouse.database.writing import writing

        with writing(db, progress) as change:
            tie = {"survey_source": survey_source, "method": method}
            asked = {"goals": str(goals), "last_year": min(made.plan.last_year, LAST_YEAR)}
            save_plan(change.connection, made.plan.labels | tie | asked)
        answer.notes.append(f"Saved as {name} in the table `projections`, and those beside it.")
    return answer
