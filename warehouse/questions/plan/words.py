"""What a plan shows, in sentences."""

from collections.abc import Iterator, Sequence
from itertools import groupby, pairwise

from loaders.observations.names import listed
from warehouse.questions.plan.result import Projection, Year, years_of
from warehouse.questions.starting_point import Demand, against_demand
from warehouse.questions.wording import tfr_text, whole_percent
from warehouse.render.records import reader
from warehouse.render.topics import detail


def people(count: float) -> str:
    millions = abs(count) / 1e6
    if millions < 1:
        return f"{abs(count):,.0f}"
    return f"{millions:,.{1 if millions >= 10 else 2}f} million"


def title(made: Projection) -> str:
    goals = made.plan.goals
    described = listed(
        [
            *(f"a TFR of {value:g} by {year}" for year, value in goals.tfr.items()),
            *(f"a prevalence of {value:g}% by {year}" for year, value in goals.cpr.items()),
            *(f"a new mix by {year}" for year in goals.mix),
        ]
    )
    return f"{made.start.country} under {described or 'the baseline'} (source {made.start.source})"


def _window(years: Sequence[Year]) -> str:
    """Only every fifth year is known, so a change is placed between two."""
    first, last = years[0], years[-1]
    spells = [list(spell) for _, spell in groupby(years, lambda year: year.is_window_open)]
    if len(spells) == 1:
        state = "open" if first.is_window_open else "shut"
        return f"is {state} throughout, from {first.year} to {last.year}"
    parts = [f"is already open in {first.year}"] if first.is_window_open else []
    for before, after in pairwise(spells):
        verb = "opens" if after[0].is_window_open else "shuts"
        parts.append(f"{verb} between {before[-1].year} and {after[0].year}")
    if last.is_window_open:
        parts.append(f"is still open in {last.year}")
    return listed(parts)


def _lowest_dependency(years: Sequence[Year]) -> str:
    lowest = min(years, key=lambda year: year.dependency_ratio or float("inf"))
    edge = {years[0].year: ", the first year known", years[-1].year: ", and is still falling"}
    return f"{lowest.dependency_ratio or 0:.1f} in {lowest.year}{edge.get(lowest.year, '')}"


def dividend(made: Projection, years: list[Year]) -> Iterator[str]:
    plan = made.plan
    history = reader(Year)(plan.history())
    yield detail(f"The dependency ratio is lowest at {_lowest_dependency(history + years)}.")
    yield detail(f"The demographic window {_window(history + years)}.")
    if plan.baseline and plan.baseline is not plan:
        usual = history + years_of(plan.baseline)
        other = _window(usual) if _window(usual) != _window(history + years) else "is the same"
        yield detail(
            f"The baseline's lowest ratio is {_lowest_dependency(usual)}. Its window {other}."
        )


def prevalence(made: Projection, years: Sequence[Year]) -> Iterator[str]:
    if (survey := made.tie) is None:
        return
    if beyond := [str(year.year) for year in years if year.cpr_percent is None]:
        yield f"No prevalence from 0 to 100% gives the TFR of {listed(beyond, 4)} by itself."
    if known := [(y.cpr_percent, -y.year) for y in years if y.cpr_percent is not None]:
        highest, year = max(known)
        demand = None
        if survey.demand_percent:
            demand = Demand(survey.demand_percent, survey.survey_label)
        sentence = f"Prevalence is highest from {-year}. {against_demand(highest, demand)}"
        is_beyond_demand = demand and round(highest) > round(demand.percent)
        yield sentence if is_beyond_demand and made.has_goal else detail(sentence)


def _baseline(made: Projection, years: Sequence[Year]) -> str:
    """Its name, and its TFR and prevalence in the last year of a goal and at the end."""
    name, goals = "the baseline", made.plan.goals
    if made.plan.inputs.tfr:
        name += ", the UN's path" if made.start.is_uns else f", the path of {made.start.source}"
    goal_year = max((*goals.tfr, *goals.cpr, *goals.mix), default=years[-1].year)
    near = min(years, key=lambda year: abs(year.year - goal_year))
    shown = [near] if near is years[-1] else [near, years[-1]]
    said = f"{name}, which assumes a TFR of {listed(f'{y.tfr:.2f} in {y.year}' for y in shown)}"
    if all(year.cpr_percent is not None for year in shown):
        said += f", as a prevalence of {listed(f'{y.cpr_percent:.1f}%' for y in shown)} would give"
    return said


def _beside(population: float, other: float) -> str:
    more = population - other
    if round(more) == 0:
        return "the same as"
    return f"{people(more)} {'more' if more > 0 else 'fewer'} than"


def _against_others(made: Projection, years: Sequence[Year]) -> Iterator[str]:
    last, survey = years[-1], made.survey
    if last.held_population and survey:
        held = f"the TFR held at {survey.tfr_observed:.2f}"
        if survey.is_tied:
            held = f"today's use held at {whole_percent(survey.cpr_percent)}%"
        yield f"That is {_beside(last.population, last.held_population)} with {held}."
    if made.plan.baseline and last.baseline_population:
        baseline = _baseline(made, years_of(made.plan.baseline))
        yield f"It is {_beside(last.population, last.baseline_population)} on {baseline}."
        if averted := round(sum(year.births_averted or 0 for year in years)):
            births = "more births" if averted < 0 else "births averted"
            yield detail(f"Against that baseline there are {people(averted)} {births}.")


def growth(made: Projection, years: Sequence[Year]) -> str:
    first, last, peak = years[0], years[-1], max(years, key=lambda year: year.population)
    who = "population" if "male" in made.plan.inputs.population else "female population"
    said = (
        f"The {who} goes from {people(first.population)} in {first.year} to "
        f"{people(last.population)} in {last.year}"
    )
    if peak in (first, last):
        return f"{said}."
    return f"{said}, and is highest in {peak.year}, at {people(peak.population)}."


def findings(made: Projection, years: list[Year]) -> list[str]:
    said = [growth(made, years)]
    if made.has_goal:
        said += _against_others(made, years)
    else:
        said.append(f"This is {_baseline(made, years)}.")
        if made.survey and made.plan.inputs.tfr:
            tfr, label = made.survey.tfr_observed, made.survey.survey_label
            said.append(f"The survey of {label} found {tfr_text(tfr)}.")
    return [*said, *dividend(made, years), *prevalence(made, years)]
