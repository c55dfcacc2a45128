"""What would move fertility, and what follows for the population."""

from contextlib import suppress
from typing import NamedTuple

from loaders.errors import WarehouseError
from loaders.observations.names import listed, shell_word
from loaders.store.goals import parse_goals, saved_goals
from warehouse.formulas.plans import BASELINE
from warehouse.questions import plan, starting_point, target
from warehouse.questions.citations import citations
from warehouse.questions.plan import chart as plan_chart
from warehouse.questions.plan.query import make_plan
from warehouse.questions.plan.result import Projection
from warehouse.questions.plan.words import dividend
from warehouse.questions.scope import constants
from warehouse.questions.selection import Choice
from warehouse.questions.simulate.chart import before_and_after
from warehouse.questions.target.query import solve
from warehouse.questions.target.result import Need
from warehouse.render.answer import Answer, listing
from warehouse.render.charts import marks
from warehouse.render.charts.style import Figure, named
from warehouse.render.topics import Topic, only_about
from warehouse.reports import levers
from warehouse.reports.panels import Chapter, Slot, only, plain
from warehouse.reports.subject import Subject

# So far below any TFR that no lever is passed over because its target is met.
_UNMET_TFR = 0.01
_PYRAMID_YEARS = 25
_ASSUMPTIONS = {
    "marital_fertility_fixed": "Marital fertility fixed (observed level)",
    "asfr_fixed": "Adolescent births fixed (predicted level)",
}


def _sliders(subject: Subject, start: Choice, needs: Answer[list[Need]]) -> Slot:
    database = subject.database
    movable = levers.movable(solve(database, subject.scope, start, _UNMET_TFR))
    if not movable:
        return Slot([])
    survey = next(iter(movable.values()))
    tfr, replacement = survey.tfr_observed, constants(database)["replacement_tfr"]
    words = ["warehouse", "simulate", subject.country.iso3, "--survey", survey.survey_id]
    words += ["--source", start.source, "--method", start.method]
    sliders = {
        "tfr": tfr,
        "replacement": replacement,
        "command": " ".join(map(shell_word, words)),
        "levers": [levers.described(database, *one) for one in movable.items()],
        "groups": levers.ratios(database, movable),
    }
    figure = before_and_after("Move the levers", survey.survey_label, tfr, tfr, replacement)
    lead = f"From the survey of {survey.survey_label}, with all else held as it was."
    cited = listing([], needs.title, caveats=only_about(needs.caveats, Topic.CITATION))
    return only(subject.panels.add(figure, cited, [lead], sliders=sliders))


def what_would_move_it(subject: Subject) -> Chapter:
    slots = []
    if start := subject.selection.nearest(
        starting_point.candidates(subject.database, subject.scope)
    ):
        needs = target.levers(subject.database, subject.scope, start)
        slots.append(_sliders(subject, start, needs))
        if any(need.is_feasible is not None for need in needs.result):
            slots.append(only(subject.panels.add(needs.figure(), needs, plain(needs))))
    introduction = (
        "A lever is one thing that policy might change. Effectiveness is the share of pregnancies "
        "that the methods in use prevent."
    )
    return Chapter("What would move it", introduction, slots)


class _Marriage(NamedTuple):
    """A row of `marriage_scenarios`."""

    population_id: int
    source: str
    method: str
    survey_label: str
    assumption: str
    married_15_19_percent: float
    cm: float
    tfr: float
    is_current: bool


def early_marriage(subject: Subject) -> Slot:
    """From the best survey that has fertility and marriage by age."""
    database = subject.database
    scenarios = database.records(
        _Marriage,
        f"""select {", ".join(_Marriage._fields)} from marriage_scenarios
        join (select population_id, method, rank from questions.rankings)
            using (population_id, method)
        where country_iso3 = $iso3 and dimension = 'total' and tfr is not null
        qualify rank = min(rank) over () order by assumption, married_15_19_percent""",
        iso3=subject.country.iso3,
    )
    if not scenarios:
        return Slot([])
    first, x = scenarios[0], "Married at 15-19 (%)"
    current = max(one.married_15_19_percent for one in scenarios)
    rows = [
        {"Assumption": _ASSUMPTIONS[one.assumption], x: one.married_15_19_percent}
        | {"Cm": one.cm, "TFR": one.tfr, "_hollow": not one.is_current}
        for one in scenarios
        # Far below the present level, fixed births would imply an impossible marital fertility.
        if one.married_15_19_percent >= current / 2
    ]
    rows = named(rows, "Assumption")
    key = (
        f"The filled points mark {first.survey_label}. Holding adolescent births fixed, as Rabbi "
        "et al. do, keeps the very births that it predicts away. Targets and sliders hold marital "
        "fertility fixed."
    )
    chart = marks.lines(rows, "TFR", marks.BIRTHS, x, constants(database)["replacement_tfr"])
    figure = Figure("If fewer adolescents were married", rows, chart, key)
    title = subject.scope.heading(first.source, first.method)
    cited = listing([], title, caveats=citations(database, [first.population_id], caveats=False))
    return only(subject.panels.add(figure, cited))


def _projections(subject: Subject) -> tuple[list[Projection], list[str]]:
    """The baseline and each saved plan that can still be made, and why the others cannot."""
    database, country = subject.database, subject.country
    saved = database.tuples(
        """select warning, goals, last_year, source, survey_source, method, scenario from plans
        where country_iso3 = $iso3 and scenario != $baseline order by scenario""",
        iso3=country.iso3,
        baseline=BASELINE,
    )
    made, caveats = [], []
    for warning, goals, *settings in saved:
        if warning:
            caveats.append(f"{settings[-1]}: {warning}")
        else:
            made.append(make_plan(database, country, saved_goals(goals), *settings)[0])
    last_year = max((one.plan.last_year for one in made), default=None)
    with suppress(WarehouseError):
        made.insert(0, make_plan(database, country, parse_goals(), last_year)[0])
    return made, caveats


def plans(subject: Subject) -> Chapter:
    """Each plan as `plan` gives it."""
    panels, (made, caveats) = subject.panels, _projections(subject)
    if not made:
        return Chapter("What follows", "", [])
    answers = [plan.population(subject.database, one) for one in made]
    origin = "population figures that were loaded"
    if all(one.start.is_uns for one in made):
        origin = "projected from the UN's World Population Prospects"
    lead, years, choices = plain(answers[0]), [], []
    for one, answer in zip(made, answers, strict=True):
        name = answer.result[0].scenario
        if answer is not answers[0]:
            lead.append(f'With the plan "{name}": {" ".join(plain(answer)[:2])}')
        years += answer.result
        caveats += only_about(answer.caveats, Topic.CITATION)
        shown = min(one.plan.last_year, one.plan.inputs.base_year + _PYRAMID_YEARS)
        own = [] if answer is answers[0] else plain(answer)
        panel = panels.add(plan_chart.pyramids(one.plan), answer, own, year=shown, origin=origin)
        choices.append((name, panel))
    title = subject.scope.heading(listed(one.start.source for one in made))
    every = listing([], title, caveats=dict.fromkeys(caveats))
    window = list(dividend(made[0], answers[0].result))[:2]
    if made[1:]:
        window.append(f"Those figures are of the plan {choices[0][0]}.")
    slots = [
        only(panels.add(plan_chart.figure(years), every, lead, origin=origin)),
        only(panels.add(plan_chart.dependency(years), every, window, origin=origin)),
        Slot(choices, "plan", "Plan"),
    ]
    introduction = (
        "These are projections. The dependency ratio counts children and people over 64 for each "
        "100 of working age. The demographic window is open while both of those groups are small."
    )
    return Chapter("What follows", introduction, slots)
