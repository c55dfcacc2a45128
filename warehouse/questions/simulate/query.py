"""Run a simulation, and find what its settings replace."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from loaders.observations.vocabulary import Quantity
from loaders.store.settings import Setting
from warehouse.database.reading import Database, Row
from warehouse.database.scenarios import Start, inputs_used, run_scenarios, surveyed_figures
from warehouse.questions.simulate.result import Simulation
from warehouse.render.records import reader


class Inputs(NamedTuple):
    """Of a calculation, what a simulation checks."""

    cpr_percent: float | None
    itemised_percent: float | None
    is_abortion_assumed: bool
    ca: float | None
    ca_evidence: str | None
    duration_measure: str | None
    duration_months: float | None
    infecundability_months: float | None
    warning: str | None

    @property
    def is_from_breastfeeding(self) -> bool:
        is_curve = (self.duration_measure or "").startswith("breastfeeding")
        return is_curve and bool(self.duration_months)


class Run(NamedTuple):
    simulation: Simulation
    before: Inputs
    after: Inputs
    # The settings that can be moved to no effect.
    ignored: list[str]


def _moved(setting: Setting, value: float) -> Setting:
    """The setting with another value, whatever it was."""
    return setting._replace(value=value / 2 if value > 0.1 else value + 0.5)


def _known(database: Database, simulation: Simulation, calculation: Row) -> Row:
    """The value of everything that can be set, by its name."""
    method = simulation.method
    figures = surveyed_figures(database, simulation.population_id) + database.tuples(
        """select 'effectiveness', null, contraceptive, effectiveness
        from contraceptive_effectiveness where method = $method""",
        method=method,
    )
    known = {Quantity(name, age or "", of or "").header: value for name, age, of, value in figures}
    known |= database.rows("from methods where method = $method", method=method)[0]
    return known | {name: value for name, value in calculation.items() if value is not None}


def _replaced(setting: Setting, known: Row, before: Inputs) -> str:
    value = known.get(setting.name)
    if setting.measure == "insusceptibility_mean_months" and before.is_from_breastfeeding:
        return f"{before.infecundability_months:.4g} months implied by breastfeeding"
    if value is None:
        return f"{setting.name} (not measured)"
    return f"{setting.name}={format(value, '.4g') if isinstance(value, float) else value}"


def run(database: Database, start: Start, settings: Sequence[Setting]) -> Run:
    probes = {
        setting.name: [_moved(s, setting.value) if s is setting else s for s in settings]
        for setting in settings
        if setting.value is not None
    }
    rows = run_scenarios(database, start, {"": settings} | probes)
    results = dict(zip(rows, reader(Simulation)(list(rows.values())), strict=True))
    simulation = results.pop("")
    ignored = [name for name, probe in results.items() if probe.outcome == simulation.outcome]
    used = inputs_used(database, simulation.population_id, simulation.method)
    before, after = (Inputs(*(used[one][key] for key in Inputs._fields)) for one in (None, ""))
    known = _known(database, simulation, used[None])
    replaces = ", ".join(_replaced(setting, known, before) for setting in settings)
    return Run(replace(simulation, replaces=replaces), before, after, ignored)
