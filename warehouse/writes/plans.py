"""Plan, and save a plan. Only saving writes, and imports what that takes."""

from loaders.errors import BadValue
from loaders.observations.names import checked_name
from loaders.store.goals import LAST_YEAR, Given, parse_goals
from warehouse.answers import choice, places
from warehouse.answers import plan as answers
from warehouse.answers.answer import Answer
from warehouse.database.progress import Progress, silent
from warehouse.database.reading import Location, reading
from warehouse.formulas.plans import BASELINE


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
) -> Answer:
    """The population under goals, one row per five years. With no goal, it is the baseline.

    With `needs`, the rows are the users and supplies of each contraceptive.
    """
    goals = parse_goals(tfr, cpr, mix)
    name = None if save is None else checked_name(save, "plan")
    if name and name.casefold() == BASELINE:
        raise BadValue(f"{BASELINE} is the plan with no goal. Choose another name.")
    with reading(db) as database:
        found = places.known_country(database, country)
        made, notes = answers.make_plan(
            database, found, goals, to, source, survey_source, method, name
        )
        answer = (answers.needs if needs else answers.population)(database, made)
        start = choice.as_stored(database, answer.rows[0], "survey_source")
    answer.notes = notes
    if name:
        from loaders.store.saved import save_plan
        from warehouse.database.writing import writing

        with writing(db, progress) as change:
            last_year = min(made.last_year, LAST_YEAR)
            save_plan(change.connection, start | {"goals": str(goals), "last_year": last_year})
        answer.notes.append(f"Saved as {name} in the table `projections`, and those beside it.")
    return answer
