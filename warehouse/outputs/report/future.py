"""What would move fertility, and what follows for the population."""

from functools import cache

from loaders.errors import WarehouseError
from loaders.observations.names import listed, shell_word
from loaders.store.goals import parse_goals, saved_goals
from warehouse.answers import choice, levers, plan, request, starting_point, target
from warehouse.answers.answer import Answer
from warehouse.answers.topics import Topic, only_about
from warehouse.database.reading import Database, Row
from warehouse.formulas.plans import BASELINE
from warehouse.outputs.charts import figures
from warehouse.outputs.report.panels import Pair, Panels, Slot, only, pair_of
from warehouse.outputs.report.view import View

# So far below any TFR that no lever is passed over because its target is met.
_UNMET_TFR = 0.01
_PYRAMID_YEARS = 25


class Levers:
    def __init__(self, database: Database, country: Row, panels: Panels) -> None:
        self._database, self._country, self._panels = database, country, panels
        self._scope = choice.Scope(country)
        self._replacement = request.constant(database, "replacement_tfr")
        starts = starting_point.candidates(database, self._scope)
        self._starts = {pair_of(row): row for row in starts if row["has_lever"]}
        self._movable = {
            pair: levers.movable(target.needs(database, self._scope, start, _UNMET_TFR).rows)
            for pair, start in self._starts.items()
        }
        self._needs, self._sliders = cache(self._add_needs), cache(self._add_sliders)
        self._marriage = cache(self._add_marriage)

    def _add_needs(self, pair: Pair) -> tuple[Answer, int | None]:
        answer = target.needs(self._database, self._scope, self._starts[pair])
        if all(row["is_feasible"] is None for row in answer.rows):
            return answer, None
        return answer, self._panels.add(figures.levers(answer), answer, answer.findings)

    def _add_sliders(self, pair: Pair, orders: tuple[int, ...]) -> int:
        movable = {order: self._movable[pair][order] for order in orders}
        start, needs = movable[orders[0]], self._needs(pair)[0]
        tfr = start["tfr_observed"]
        chosen = ("--survey", start["survey_id"], "--source", pair[0], "--method", pair[1])
        sliders = {
            "tfr": tfr,
            "replacement": self._replacement,
            "command": " ".join(
                map(shell_word, ("warehouse", "simulate", start["country_iso3"], *chosen))
            ),
            "levers": [levers.described(self._database, *one) for one in movable.items()],
            "groups": levers.ratios(self._database, movable),
        }
        title = "Move the levers" if orders[1:] else f"Move the {target.lever_name(start)}"
        figure = figures.before_and_after(title, start | {"tfr": tfr}, tfr, self._replacement)
        lead = f"From the survey of {start['survey_label']}, with all else held as it was."
        answer = Answer(
            [], needs.title, [], request.citations(self._database, [start["population_id"]])
        )
        return self._panels.add(figure, answer, [lead], sliders=sliders)

    def _add_marriage(self, pair: Pair) -> int | None:
        scenarios = self._database.rows(
            """select * from marriage_scenarios
            where source = $source and method = $method and survey_id = $survey_id
                and dimension = 'total' and tfr is not null
            order by assumption, married_15_19_percent""",
            **{key: self._starts[pair][key] for key in ("source", "method", "survey_id")},
        )
        if not scenarios:
            return None
        cited = request.citations(self._database, [scenarios[0]["population_id"]])
        answer = Answer([], self._needs(pair)[0].title, [], cited)
        return self._panels.add(figures.marriage(scenarios, self._replacement), answer)

    def slots(self, view: View) -> tuple[list[Slot], list[str]]:
        """A lever that the first start lacks comes from the next that has it, on its own panel."""
        if not (ranked := list(self._starts.values())):
            return [], []
        taken = view.take(ranked)
        answer, needs = self._needs(pair_of(taken))
        why = view.why(taken, ranked, "has no survey with a TFR and a lever")
        slots = [] if needs is None else [only(needs, why)]
        left, place = list(levers.RANGES), 0
        while able := [r for r in ranked if set(left) & set(self._movable[pair_of(r)])]:
            pair = pair_of(taken := view.take(able))
            orders = tuple(order for order in left if order in self._movable[pair])
            left = [order for order in left if order not in orders]
            names = listed(target.LEVERS[order].name for order in orders)
            why = view.why(taken, able, f"lacks the inputs to move the {names}")
            slots.insert(place, only(self._sliders(pair, orders), why))
            is_marriage = any(target.LEVERS[order].determinant == "marriage" for order in orders)
            if is_marriage and (panel := self._marriage(pair)) is not None:
                slots.append(only(panel, why))
            place = len(slots)
        return slots, answer.findings


def plans(database: Database, country: Row, panels: Panels) -> tuple[list[Slot], list[str]]:
    """The baseline, as `plan` gives it, and each saved plan that can still be made."""
    saved = database.rows(
        """from plans where country_iso3 = $iso3 and scenario != $baseline order by scenario""",
        iso3=country["country_iso3"],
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
            return [], []
    answers = {one.labels["scenario"]: plan.population(database, one) for one in made}
    first = next(iter(answers.values()))
    cited = (c for answer in answers.values() for c in only_about(answer.caveats, Topic.CITATION))
    sources = listed(one.start["source"] for one in made)
    rows = [row for answer in answers.values() for row in answer.rows]
    cited_once = list(dict.fromkeys(cited))
    every = Answer(rows, f"{country['country']} (source {sources})", [], [*caveats, *cited_once])
    choices = []
    for one, (name, answer) in zip(made, answers.items(), strict=True):
        shown = min(one.last_year, one.inputs.base_year + _PYRAMID_YEARS)
        figure = figures.pyramids(list(one.projected_population()))
        lead = answer.findings * (answer is not first)
        choices.append((name, panels.add(figure, answer, lead, year=shown), ""))
    dividend = only_about(first.findings, Topic.DIVIDEND)
    under = f"Those figures are of the plan {next(iter(answers))}." * bool(made[1:])
    slots = [
        only(panels.add(figures.population(every), every, [first.findings[0], under])),
        only(panels.add(figures.dependency(every), every, [*dividend, under])),
        Slot(choices, "plan", "Plan"),
    ]
    headline = f"Projected, under {plan.described(made[0])}. {first.findings[0]}"
    return slots, [f"{headline} {dividend[-1]}"]
