"""What would happen if some inputs, indices or parameters were different."""

from dataclasses import replace

from loaders.errors import WarehouseError
from loaders.observations.names import listed
from loaders.observations.vocabulary import MEASURES
from loaders.store.settings import Setting
from warehouse.database.reading import Database
from warehouse.database.scenarios import Start
from warehouse.questions.citations import citations
from warehouse.questions.scope import Scope, constants
from warehouse.questions.selection import Choice, choice_notes, newer_survey
from warehouse.questions.simulate import query, table, words
from warehouse.questions.simulate.query import Run
from warehouse.questions.simulate.result import Simulation
from warehouse.render.answer import Answer, View, chart_in
from warehouse.render.records import as_rows, reader

VIEW = View[list[Simulation]](
    "simulate", as_rows, reader(Simulation), table.tables, chart_in(__name__)
)


def _best_run(
    database: Database, scope: Scope, starts: list[Choice], settings: list[Setting]
) -> tuple[Choice, Run]:
    """From the best starting point that uses every setting, and knows what it moves."""
    names = {setting.measure for setting in settings}
    durations = {n for n in names if n in MEASURES and MEASURES[n].unit == "months"}
    if durations and "duration_measure" not in names:
        starts = sorted(
            starts, key=lambda s: not s.is_merged and s.duration_measure not in durations
        )
    refusals, usable = [], []
    where = scope.country.iso3, scope.dimension, scope.subgroup or "Total"
    for start in starts:
        run = query.run(
            database, Start(start.source, start.survey_id, *where, start.method), settings
        )
        if run.ignored:
            refusals.append(f"{listed(run.ignored)} under {start.source} ({start.method})")
            continue
        usable.append((start, run))
        # Another start is tried only if this one did not know the index that is set.
        if all(before or not after for before, after in run.simulation.indices.values()):
            break
    if not usable:
        raise WarehouseError(
            f"A setting would have no effect: {'; '.join(refusals[:3])}. The method does not "
            "use it, another input or setting takes precedence, or an input beside it is missing."
        )
    return usable[-1] if usable[-1][1].simulation.tfr_scaled else usable[0]


def simulation(
    database: Database, scope: Scope, candidates: list[Choice], settings: list[Setting]
) -> Answer[list[Simulation]]:
    if scope.dimension != "total" and not scope.subgroup:
        raise WarehouseError("A simulation is of one population. Name it with --subgroup.")
    chosen, run = _best_run(database, scope, candidates, settings)
    words.check_possible(run)
    one = replace(run.simulation, replacement_tfr=constants(database)["replacement_tfr"])
    caveats = newer_survey(database, scope, chosen, one.survey_year) + words.caveats(database, run)
    caveats += citations(database, [one.population_id], caveats=False)
    title = Scope(scope.country).heading(chosen.source, chosen.method)
    notes = choice_notes(database, chosen, candidates)
    return Answer([one], VIEW, title, words.findings(one), caveats, notes, chosen.method)
