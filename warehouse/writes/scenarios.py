"""Simulate, and save or remove a simulation. Only those two write, and import what that takes."""

from loaders.observations.names import checked_name
from loaders.store.settings import Settings, parse_settings
from warehouse.database.progress import Progress, silent
from warehouse.database.reading import Location, reading, require
from warehouse.questions import starting_point
from warehouse.questions.selection import select
from warehouse.questions.simulate import simulation
from warehouse.questions.simulate.result import Simulation
from warehouse.render.answer import Answer


def simulate(
    country: str,
    settings: Settings = (),
    *,
    save: str | None = None,
    by: str | None = None,
    subgroup: str | None = None,
    survey: str | int | None = None,
    source: str | None = None,
    method: str | None = None,
    db: Location = None,
    progress: Progress = silent,
) -> Answer[list[Simulation]]:
    """One row, with the indices and the TFR before and after the settings.

    With `save`, the scenario is stored under that name, and every build recomputes it.
    """
    parsed = parse_settings(settings)
    with reading(db) as database:
        selection = select(database, source, method)
        scope, candidates = starting_point.choose(
            database, country, by, subgroup, survey, selection
        )
        answer = simulation(database, scope, candidates, parsed)
    if save is not None:
        from loaders.store import saved
        from warehouse.database.writing import writing

        name = checked_name(save, "scenario")
        [one] = answer.result
        source, method = selection.as_stored(one.source, one.method)
        start = vars(one) | {"source": source, "method": method}
        with writing(db, progress) as change:
            saved.save_scenario(change.connection, name, start, parsed)
        answer.notes.append(f"Saved as {name} in the table `scenarios`.")
    return answer


def remove_scenario(name: str, *, db: Location = None, progress: Progress = silent) -> None:
    """Remove a saved scenario or plan."""
    from loaders.store import saved
    from warehouse.database.writing import writing

    require(db)
    with writing(db, progress) as change:
        saved.remove(change.connection, name)
