"""What would happen if some inputs, indices or parameters were different."""

from loaders.errors import WarehouseError
from loaders.observations.names import listed
from loaders.observations.vocabulary import MEASURES, Quantity
from loaders.store.settings import Setting
from warehouse.answers import choice, request, starting_point
from warehouse.answers.answer import DETERMINANTS, Answer
from warehouse.answers.choice import Choice
from warehouse.answers.request import Scope
from warehouse.answers.scenario_sql import Start, inputs_used, run_scenarios
from warehouse.answers.sentences import tfr_text
from warehouse.answers.topics import detail, limit
from warehouse.database.reading import Database, Row

_RESULTS = (*DETERMINANTS, "tfr_predicted", "tfr_scaled", "warning")


def _moved(setting: Setting, value: float) -> Setting:
    """The setting with another value, whatever it was."""
    return setting._replace(value=value / 2 if value > 0.1 else value + 0.5)


def _try(database: Database, start: Start, settings: list[Setting]) -> tuple[Row, list[str]]:
    """The simulation, and the settings that it ignores: those that can be moved to no effect."""
    probes = {
        setting.name: [_moved(s, setting.value) if s is setting else s for s in settings]
        for setting in settings
        if setting.value is not None
    }
    results = run_scenarios(database, start, {"": settings} | probes)
    row = results.pop("")
    return row, [n for n, probe in results.items() if all(probe[k] == row[k] for k in _RESULTS)]


def _findings(row: Row) -> list[str]:
    findings, settings = [], row["settings"] or "no change"
    if row["tfr_scaled"] is not None:
        findings.append(
            f"With {settings}, the TFR would go from {tfr_text(row['tfr_observed'])} in "
            f"{row['survey_label']} to {row['tfr_scaled']:.2f}."
        )
    if row["tfr_predicted"] is not None:
        before = row["tfr_predicted_before"]
        start = "" if before is None else f" from {before:.2f}"
        predicted = f"The predicted TFR goes{start} to {row['tfr_predicted']:.2f}."
        findings.append(detail(predicted) if findings else predicted)
    if not findings:
        findings.append(f"With {settings}, the indices that are known give no TFR.")
    if row["replaces"]:
        findings.append(f"The settings replace: {row['replaces']}.")
    return findings


def _replaced(database: Database, before: Row, settings: list[Setting]) -> str:
    """The value that each setting takes the place of."""
    rows = database.rows(
        """select measure, age, contraceptive, value from temp.int_observations
        where population_id = $id union all
        select 'effectiveness', null, contraceptive, effectiveness from contraceptive_effectiveness
        where method = $method""",
        id=before["population_id"],
        method=before["method"],
    )
    known = {
        Quantity(r["measure"], r["age"] or "", r["contraceptive"] or "").header: r["value"]
        for r in rows
    }
    known |= database.rows("from methods where method = $method", method=before["method"])[0]
    known |= {name: value for name, value in before.items() if value is not None}

    def replaced(setting: Setting) -> str:
        value = known.get(setting.name)
        if setting.measure == "insusceptibility_mean_months" and _is_from_curve(before):
            return f"{before['infecundability_months']:.4g} months implied by breastfeeding"
        if value is None:
            return f"{setting.name} (not measured)"
        return f"{setting.name}={format(value, '.4g') if isinstance(value, float) else value}"

    return ", ".join(map(replaced, settings))


def _is_from_curve(row: Row) -> bool:
    return (row["duration_measure"] or "").startswith("breastfeeding") and bool(
        row["duration_months"]
    )


def _checks(database: Database, row: Row, before: Row, after: Row) -> list[str]:
    """Refuse what cannot be, and give the caveats of what can."""
    for what, name in (("Prevalence", "cpr_percent"), ("The methods", "itemised_percent")):
        if (after[name] or 0) > max(100, before[name] or 0) + 1e-9:
            raise WarehouseError(
                f"{what} would come to {after[name]:.1f}% of married women, which is above 100%. "
                "More use of one contraceptive adds to prevalence: lower another as well."
            )
    caveats = [starting_point.ALL_ELSE_FIXED]
    caveats += starting_point.against_wanted(database, row["population_id"], row["tfr_scaled"])
    if before["is_abortion_assumed"] and not after["is_abortion_assumed"]:
        caveats.append(
            "Abortion was not measured in this survey, so the setting is compared with zero "
            "abortions. The observed TFR already reflects those that took place: read it as more "
            "abortions on top of them."
        )
    if before["ca_evidence"] == "estimate" and after["ca"] != before["ca"]:
        caveats.append("The abortion rate that this replaces is an estimate, not the survey's own.")
    if (after["cpr_percent"] or 0) > (before["cpr_percent"] or 100):
        demand = starting_point.demand(database, row["population_id"], row["method"])
        caveats.append(starting_point.against_demand(after["cpr_percent"], demand))
    limits: list[str] = list(map(limit, caveats))
    if row["warning"]:  # What the survey lacked anyway does not bear on the settings.
        limits.append(
            row["warning"] if row["warning"] == before["warning"] else limit(row["warning"])
        )
    return limits


def simulation(
    database: Database, scope: Scope, candidates: list[Choice], settings: list[Setting]
) -> Answer:
    """Simulate from the best starting point that uses every setting, and knows what it moves."""
    if scope.dimension != "total" and not scope.subgroup:
        raise WarehouseError("A simulation is of one population. Name it with --subgroup.")
    names = {setting.measure for setting in settings}
    durations = {n for n in names if n in MEASURES and MEASURES[n].unit == "months"}
    starts = candidates
    if durations and "duration_measure" not in names:
        starts = sorted(
            candidates, key=lambda s: not s.is_merged and s.duration_measure not in durations
        )
    refusals, usable = [], []
    for start in starts:
        where = scope.country.iso3, scope.dimension, scope.subgroup or "Total"
        row, ignored = _try(
            database, Start(start.source, start.survey_id, *where, start.method), settings
        )
        if ignored:
            refusals.append(f"{listed(ignored)} under {start.source} ({start.method})")
            continue
        used = inputs_used(database, row["population_id"], row["method"])
        del row["scenario"]
        row["replaces"] = _replaced(database, used[None], settings)
        usable.append((start, row, used))
        # Another start is tried only if this one did not know the index that is set.
        if all(row[f"{name}_before"] or not row[name] for name in DETERMINANTS):
            break
    if not usable:
        raise WarehouseError(
            f"A setting would have no effect: {'; '.join(refusals[:3])}. The method does not "
            "use it, another input or setting takes precedence, or an input beside it is missing."
        )
    chosen, row, used = usable[-1] if usable[-1][1]["tfr_scaled"] else usable[0]
    row["replacement_tfr"] = request.constant(database, "replacement_tfr")
    caveats = _checks(database, row, used[None], used[""])
    caveats += request.citations(database, [row["population_id"]], caveats=False)
    title = request.heading(Scope(scope.country), chosen.source, chosen.method)
    notes = choice.notes(database, chosen, candidates)
    return Answer([row], title, _findings(row), caveats, notes, question="simulate")
