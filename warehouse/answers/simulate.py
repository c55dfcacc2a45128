"""What would happen if some inputs, indices or parameters were different."""

from loaders.errors import WarehouseError
from loaders.store.settings import Setting
from warehouse.answers import request
from warehouse.answers.answer import DETERMINANTS, Answer
from warehouse.answers.scenario_sql import run_scenarios
from warehouse.answers.sentences import listed
from warehouse.answers.starting_point import Start
from warehouse.database.reading import Database, Row

_RESULTS = (*DETERMINANTS, "tfr_predicted", "tfr_scaled", "warning")


def _try(database: Database, start: Row, settings: list[Setting]) -> tuple[Row, list[str]]:
    """The simulation, and the settings that it ignores: those that can be moved to no effect."""
    probes = {
        setting.name: [
            setting._replace(value=setting.value / 2 + 0.123) if s is setting else s
            for s in settings
        ]
        for setting in settings
        if setting.value is not None
    }
    results = run_scenarios(database, start, {"": settings} | probes)
    row = results.pop("")
    return row, [n for n, probe in results.items() if all(probe[k] == row[k] for k in _RESULTS)]


def _findings(row: Row) -> list[str]:
    def change(before: str, after: str) -> str:
        start = "" if row[before] is None else f" from {row[before]:.2f}"
        return f"goes{start} to {row[after]:.2f}"

    findings = []
    if row["tfr_predicted"] is not None:
        findings.append(f"The predicted TFR {change('tfr_predicted_before', 'tfr_predicted')}.")
    if row["tfr_scaled"] is not None:
        findings.append(
            f"Scaled to the observed level, the TFR {change('tfr_observed', 'tfr_scaled')}."
        )
    return findings


def simulation(database: Database, start: Start, settings: list[Setting]) -> Answer:
    """Simulate from the best starting point under which every setting has an effect."""
    if start.dimension != "total" and not start.subgroup:
        raise WarehouseError("A simulation is of one population. Name it with --subgroup.")
    population = {
        "country_iso3": start.country["country_iso3"],
        "dimension": start.dimension,
        "subgroup": start.subgroup or "Total",
    }
    database.confine()  # The compiled SQL comes from the file, which anyone may have written.
    refusals = []
    for chosen in start.fits:
        row, ignored = _try(database, chosen | population, settings)
        if not ignored:
            break
        refusals.append(f"{listed(ignored)} under {chosen['source']} ({chosen['method']})")
    else:
        raise WarehouseError(
            f"A setting would have no effect: {'; '.join(refusals[:3])}. The method does not "
            "use it, another input or setting takes precedence, or an input beside it is missing."
        )
    del row["scenario"]
    caveats = [row["warning"]] if row["warning"] else []
    caveats += request.source_caveats(database, chosen["source"])
    title = request.heading(start.country, "total", chosen)
    notes = request.choice_notes(database, chosen, start.fits)
    return Answer([row], title, _findings(row), caveats, notes)
