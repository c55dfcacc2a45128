"""What would move fertility, and what follows for the population."""

from loaders.errors import WarehouseError
from loaders.observations.names import listed, shell_word
from loaders.store.goals import parse_goals, saved_goals
from warehouse.answers import levers, plan, plan_words, request, starting_point, target
from warehouse.render.answer import Answer
from warehouse.answers.choice import Choice
from warehouse.render.topics import Topic, only_about
from warehouse.formulas.plans import BASELINE
from warehouse.render.charts import figures
from warehouse.reports.panels import Chapter, Slot, only, plain
from warehouse.reports.subject import Subject

# So far below any TFR that no lever is passed over because its target is met.
_UNMET_TFR = 0.01
_PYRAMID_YEARS = 25


def _sliders(subject: Subject, start: Choice, needs: Answer) -> Slot:
    database = subject.database
    movable = levers.movable(target.needs(database, subject.scope, start, _UNMET_TFR).rows)
    if not movable:
        return Slot([])
    survey = next(iter(movable.values()))
    tfr, replacement = survey["tfr_observed"], request.constant(database, "replacement_tfr")
    words = ["warehouse", "simulate", subject.country.iso3, "--survey", survey["survey_id"]]
    words += ["--source", start.source, "--method", start.method]
    sliders = {
        "tfr": tfr,
        "replacement": replacement,
        "command": " ".join(map(shell_word, words)),
        "levers": [levers.described(database, *one) for one in movable.items()],
        "groups": levers.ratios(database, movable),
    }
    figure = figures.before_and_after("Move the levers", survey | {"tfr": tfr}, tfr, replacement)
    lead = f"From the survey of {survey['survey_label']}, with all else held as it was."
    return only(subject.panels.add(figure, needs, [lead], sliders=sliders))


def what_would_move_it(subject: Subject) -> Chapter:
    slots = []
    if start := subject.choose(starting_point.candidates(subject.database, subject.scope)):
        needs = target.needs(subject.database, subject.scope, start)
        slots.append(_sliders(subject, start, needs))
        if any(row["is_feasible"] is not None for row in needs.rows):
            lead = [*plain(needs), *only_about(needs.caveats, Topic.LIMIT)]
            slots.append(only(subject.panels.add(figures.levers(needs), needs, lead)))
    introduction = (
        "A lever is one thing that policy might change. Effectiveness is the share of pregnancies "
        "that the methods in use prevent."
    )
    return Chapter("What would move it", introduction, slots)


def early_marriage(subject: Subject) -> Slot:
    """From the best survey that has fertility and marriage by age."""
    database = subject.database
    scenarios = database.rows(
        """select marriage_scenarios.* from marriage_scenarios
        join intermediate.int_ranking as ranking using (population_id, method)
        where ranking.country_iso3 = $iso3 and ranking.dimension = 'total' and tfr is not null
        qualify rank = min(rank) over () order by assumption, married_15_19_percent""",
        iso3=subject.country.iso3,
    )
    if not scenarios:
        return Slot([])
    first = scenarios[0]
    title = request.heading(subject.scope, first["source"], first["method"])
    answer = Answer([], title, [], request.citations(database, [first["population_id"]]))
    figure = figures.marriage(scenarios, request.constant(database, "replacement_tfr"))
    return only(subject.panels.add(figure, answer))


def plans(subject: Subject) -> Chapter:
    """The baseline, as `plan` gives it, and each saved plan that can still be made."""
    database, country, panels = subject.database, subject.country, subject.panels
    saved = database.rows(
        """from plans where country_iso3 = $iso3 and scenario != $baseline order by scenario""",
        iso3=country.iso3,
        baseline=BASELINE,
    )
    caveats = [f"{row['scenario']}: {row['warning']}" for row in saved if row["warning"]]
    made = [
        plan.make_plan(
            database,
            country,
            saved_goals(row["goals"]),
            *(row[key] for key in ("last_year", "source", "survey_source", "method", "scenario")),
        )[0]
        for row in saved
        if not row["warning"]
    ]
    try:
        last_year = max((one.last_year for one in made), default=None)
        made.insert(0, plan.make_plan(database, country, parse_goals(), last_year)[0])
    except WarehouseError:
        if not made:
            return Chapter("What follows", "", [])
    answers = {one.labels["scenario"]: plan.population(database, one) for one in made}
    first = next(iter(answers.values()))
    cited = (c for answer in answers.values() for c in only_about(answer.caveats, Topic.CITATION))
    sources = listed(one.start["source"] for one in made)
    rows = [row for answer in answers.values() for row in answer.rows]
    cited_once = list(dict.fromkeys(cited))
    every = Answer(rows, f"{country.name} (source {sources})", [], [*caveats, *cited_once])
    origin = "population figures that were loaded"
    if all(one.start["is_uns"] for one in made):
        origin = "projected from the UN's World Population Prospects"
    choices = []
    for one, (name, answer) in zip(made, answers.items(), strict=True):
        shown = min(one.last_year, one.inputs.base_year + _PYRAMID_YEARS)
        figure = figures.pyramids(list(one.projected_population()))
        lead = [] if answer is first else plain(answer)
        choices.append((name, panels.add(figure, answer, lead, year=shown, origin=origin)))
    dividend = list(plan_words.dividend(made[0], first.rows))[:2]
    under = f"Those figures are of the plan {next(iter(answers))}." if made[1:] else ""
    slots = [
        only(
            panels.add(figures.population(every), every, [first.findings[0], under], origin=origin)
        ),
        only(panels.add(figures.dependency(every), every, [*dividend, under], origin=origin)),
        Slot(choices, "plan", "Plan"),
    ]
    introduction = (
        "These are projections. The dependency ratio counts children and people over 64 for each "
        "100 of working age. The demographic window is open while both of those groups are small."
    )
    return Chapter("What follows", introduction, slots)
