"""What a plan shows and what it rests on, in sentences."""

from collections.abc import Collection, Iterator
from itertools import groupby, pairwise

from loaders.observations.names import listed
from warehouse.answers import request
from warehouse.answers.sentences import whole_percent
from warehouse.answers.starting_point import Demand, against_demand
from warehouse.answers.topics import citation, detail, limit
from warehouse.database.reading import Database, Row
from warehouse.formulas.plans import Plan


def people(count: float) -> str:
    millions = abs(count) / 1e6
    return (
        f"{millions:,.{1 if millions >= 10 else 2}f} million"
        if millions >= 1
        else f"{abs(count):,.0f}"
    )


def goals(plan: Plan) -> str:
    return listed(
        [
            *(f"a TFR of {value:g} by {year}" for year, value in plan.goals.tfr.items()),
            *(f"a prevalence of {value:g}% by {year}" for year, value in plan.goals.cpr.items()),
            *(f"a new mix by {year}" for year in plan.goals.mix),
        ]
    )


def window(rows: list[Row]) -> str:
    """Only every fifth year is known, so a change is placed between two."""
    spells = [list(spell) for _, spell in groupby(rows, lambda row: row["is_window_open"])]
    if len(spells) == 1:
        state = "open" if rows[0]["is_window_open"] else "shut"
        return f"is {state} throughout, from {rows[0]['year']} to {rows[-1]['year']}"
    parts = [f"is already open in {rows[0]['year']}"] if rows[0]["is_window_open"] else []
    for before, after in pairwise(spells):
        verb = "opens" if after[0]["is_window_open"] else "shuts"
        parts.append(f"{verb} between {before[-1]['year']} and {after[0]['year']}")
    if rows[-1]["is_window_open"]:
        parts.append(f"is still open in {rows[-1]['year']}")
    return listed(parts)


def _lowest_dependency(rows: list[Row]) -> str:
    lowest = min(rows, key=lambda row: row["dependency_ratio"] or float("inf"))
    edge = {rows[0]["year"]: ", the first year known", rows[-1]["year"]: ", and is still falling"}
    return (
        f"{lowest['dependency_ratio'] or 0:.1f} in {lowest['year']}{edge.get(lowest['year'], '')}"
    )


def dividend(plan: Plan, rows: list[Row]) -> Iterator[str]:
    history = plan.history()
    lowest = _lowest_dependency(history + rows)
    yield detail(f"The dependency ratio is lowest at {lowest}.")
    yield detail(f"The demographic window {window(history + rows)}.")
    if plan.baseline and plan.baseline is not plan:
        usual = history + list(plan.baseline.projections())
        other = window(usual) if window(usual) != window(history + rows) else "is the same"
        yield detail(
            f"The baseline's lowest ratio is {_lowest_dependency(usual)}. Its window {other}."
        )


def prevalence(plan: Plan, rows: list[Row]) -> Iterator[str]:
    survey = plan.survey
    if not survey.get("is_tied"):
        return
    if beyond := [str(row["year"]) for row in rows if row["cpr_percent"] is None]:
        yield f"No prevalence from 0 to 100% gives the TFR of {listed(beyond, 4)} by itself."
    known = [(row["cpr_percent"], -row["year"]) for row in rows if row["cpr_percent"] is not None]
    if known:
        highest, year = max(known)
        demand = None
        if survey["demand_percent"]:
            demand = Demand(survey["demand_percent"], survey["survey_label"])
        sentence = f"Prevalence is highest from {-year}. {against_demand(highest, demand)}"
        is_beyond_demand = demand and round(highest) > round(demand.percent)
        yield sentence if is_beyond_demand and any(plan.goals) else detail(sentence)


def _baseline_name(plan: Plan) -> str:
    if not plan.inputs.tfr:
        return "the baseline"
    whose = "the UN's path" if plan.start["is_uns"] else f"the path of {plan.start['source']}"
    return f"the baseline, {whose}"


def _baseline_assumes(plan: Plan, rows: list[Row]) -> str:
    """Its TFR and the prevalence that goes with it, in the last year of a goal and at the end."""
    year = max((*plan.goals.tfr, *plan.goals.cpr, *plan.goals.mix), default=rows[-1]["year"])
    near = min(rows, key=lambda row: abs(row["year"] - year))
    shown = [near] if near is rows[-1] else [near, rows[-1]]
    words = "which assumes a TFR of " + listed(f"{r['tfr']:.2f} in {r['year']}" for r in shown)
    if all(row["cpr_percent"] is not None for row in shown):
        uses = listed(f"{row['cpr_percent']:.1f}%" for row in shown)
        words += f", as a prevalence of {uses} would give"
    return words


def _against_others(plan: Plan, rows: list[Row]) -> Iterator[str]:
    last, survey = rows[-1], plan.survey

    def gap(other: float) -> str:
        more = last["population"] - other
        return f"{people(more)} {'more' if more > 0 else 'fewer'}"

    if last["held_population"]:
        held = f"the TFR held at {survey['tfr_observed']:.2f}"
        if survey["is_tied"]:
            held = f"today's use held at {whole_percent(survey['cpr_percent'])}%"
        yield f"That is {gap(last['held_population'])} than with {held}."
    if plan.baseline:
        assumes = _baseline_assumes(plan, list(plan.baseline.projections()))
        yield f"It is {gap(last['baseline_population'])} than on {_baseline_name(plan)}, {assumes}."
        averted = sum(row["births_averted"] for row in rows[:-1])
        births = "more births" if averted < 0 else "births averted"
        yield detail(f"Against that baseline there are {people(averted)} {births}.")


def findings(plan: Plan, rows: list[Row]) -> list[str]:
    first, last = rows[0], rows[-1]
    who = "population" if "male" in plan.inputs.population else "female population"
    peak = max(rows, key=lambda row: row["population"])
    said = [
        f"The {who} goes from {people(first['population'])} in {first['year']} to "
        f"{people(last['population'])} in {last['year']}"
        + (
            "."
            if peak in (first, last)
            else f", and is highest in {peak['year']}, at {people(peak['population'])}."
        )
    ]
    if any(plan.goals):
        said += _against_others(plan, rows)
    else:
        said.append(f"This is {_baseline_name(plan)}, {_baseline_assumes(plan, rows)}.")
    return [*said, *dividend(plan, rows), *prevalence(plan, rows)]


def users(rows: list[Row]) -> list[str]:
    first, *_, last = [row for row in rows if row["users"] is not None] * 2
    return [
        f"Users go from {people(first['users'])} in {first['year']} to {people(last['users'])} in "
        f"{last['year']}."
    ]


def _years(years: list[int]) -> str:
    return listed(map(str, years)) if len(years) < 5 else f"{years[0]} to {years[-1]}"


def _assumptions(plan: Plan) -> Iterator[str]:
    used, survey = plan.inputs.used, plan.survey
    given = "; ".join(f"{measure} for {_years(years)}" for measure, years in used.items())
    yield (
        f"Inputs from {plan.start['source']}: the population of {plan.inputs.base_year}; {given}. "
        "Each runs in a straight line between its years, and is held after the last. Rates and "
        "births are for the five years from each year."
    )
    if "net_migration" not in used:
        yield limit("The source has no net_migration, so nobody arrives or leaves.")
    if "sex_ratio_at_birth" not in used:
        yield "The source has no sex_ratio_at_birth. It is estimated from the children under five."
    if not plan.baseline:
        yield "There is no TFR but the goal's, and so no baseline."
    elif not plan.inputs.tfr:
        yield f"The source has no TFR, so the baseline holds that of {survey['survey_label']}."
    if survey:
        start = (
            f"the survey of {survey['survey_label']} (source {survey['survey_source']}, method "
            f"{survey['method']}), with a TFR of {survey['tfr_observed']:.2f}"
        )
        if survey["is_tied"]:
            yield (
                f"Goals and the model start from {start} and a prevalence of "
                f"{survey['cpr_percent']:.1f}%. Marriage, abortion and infecundability are held, "
                "so contraception is credited with every change in the TFR."
            )
        else:
            yield f"Goals start from {start}. It cannot tie prevalence to the TFR."
    else:
        yield "No survey is loaded for this country, so prevalence is unknown."


def _supply_assumptions(plan: Plan, contraceptives: Collection[str]) -> Iterator[str]:
    start, survey = plan.start, plan.survey
    mix = f"The mix starts from {survey['mix_label']} (source {survey['mix_source']})."
    if not survey["mix"]:
        mix = "No survey has a mix, so the goal's holds from the start."
    yield (
        "Users are married women aged 15-49, by the proportions married of "
        f"{start['married_label']} (source {start['married_source']}). {mix} Supplies follow from "
        "users and the table supply_factors. They do not reproduce Spectrum's FamPlan."
    )
    factors = (row for name, row in start["factors"].items() if name in contraceptives)
    if cited := "; ".join(dict.fromkeys(row["citation"] for row in factors)):
        yield f"Supply factors: {cited}."


def inputs(database: Database, plan: Plan, contraceptives: Collection[str] = ()) -> list[str]:
    """With `contraceptives`, what the needs rest on too."""
    start, populations = plan.start, [plan.survey.get("population_id")]
    said = list(_assumptions(plan))
    if plan.survey.get("is_tied") and any(plan.goals):
        said.append(limit("Only contraception moves the TFR here: all else is held fixed."))
    if contraceptives:
        said += _supply_assumptions(plan, contraceptives)
        populations += [start["married_population_id"], plan.survey["mix_population_id"]]
    limits = database.column(
        "select caveat from sources where source = $source and caveat is not null",
        source=start["source"],
    )
    said += limits
    said += [citation(start["source"], text) for text in start["citations"]]
    return said + request.citations(database, filter(None, populations), caveats=False)
