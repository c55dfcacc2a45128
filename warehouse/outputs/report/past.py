"""Where fertility stands, why it changed, and how sure that is."""

from functools import cache

from loaders.observations.names import listed
from warehouse.answers import choice, decompose, robustness, show, trend
from warehouse.answers.answer import Answer
from warehouse.answers.topics import Topic, not_about, only_about
from warehouse.database.reading import Database, Row
from warehouse.outputs.charts import figures
from warehouse.outputs.report.panels import Pair, Panels, Slot, only, pair_of
from warehouse.outputs.report.view import View

_MOST_PERIODS = 12


class Past:
    """Each part gives its slots, and the findings that head the page."""

    def __init__(self, database: Database, country: Row, panels: Panels) -> None:
        self._database, self._country, self._panels = database, country, panels
        self._scope, self._span = choice.Scope(country), decompose.Span(country)
        self.ranked = choice.ranked(database, self._scope)
        self._changes = decompose.ranked(database, self._span)
        self.course = trend.course(database, self._scope)
        if self.course:
            self._trend = panels.add(figures.trend(self.course), self.course, self.course.findings)
        self._periods = robustness.periods(database, country)
        self._surveys, self._change = cache(self._add_surveys), cache(self._add_change)
        self._agreement = cache(self._add_agreement)

    def _add_surveys(self, pair: Pair) -> tuple[Answer, int, int | None]:
        answer = show.indices(self._database, self._scope, {"source": pair[0], "method": pair[1]})
        effects = self._panels.add(figures.effects(answer), answer, answer.findings)
        if not (complete := [row for row in answer.rows if row["tfr_predicted"] is not None]):
            return answer, effects, None
        caveats = only_about(answer.caveats, Topic.CITATION, Topic.ASSUMPTION)
        lead = [complete[-1]["fit_warning"]]
        fit = self._panels.add(
            figures.ladder(complete[-1]), Answer([], answer.title, [], caveats), lead
        )
        return answer, effects, fit

    def _add_change(self, pair: Pair) -> tuple[Answer, int]:
        chosen = next(row for row in self._changes if pair_of(row) == pair)
        answer = decompose.changes(self._database, self._span, chosen)
        return answer, self._panels.add(figures.change(answer), answer, answer.findings)

    def _add_agreement(self, years: tuple[int, int]) -> int:
        answer = robustness.agreement(self._database, self._country, *years)
        return self._panels.add(figures.estimates(answer.rows), answer, answer.findings)

    def stands(self, view: View) -> tuple[list[Slot], list[str]]:
        slots, findings = [], []
        if self.course:
            sources = [row["source"] for row in reversed(self.course.rows) if row["survey_id"]]
            why = f"A survey's TFR is one fact whoever quotes it: these are from {listed(sources)}."
            slots.append(only(self._trend, why * (set(sources) != {view.own[0]})))
            findings += self.course.findings
        if self.ranked:
            taken = view.take(self.ranked)
            answer, panel, _ = self._surveys(pair_of(taken))
            slots.append(only(panel, view.why(taken, self.ranked, "has no national indices")))
            findings += answer.findings * (not self._changes)
        return slots, findings

    def changed(self, view: View) -> tuple[list[Slot], list[str]]:
        if not self._changes:
            return [], []
        taken = view.take(self._changes)
        answer, panel = self._change(pair_of(taken))
        why = view.why(taken, self._changes, "has no two surveys that share an index")
        return [only(panel, why)], not_about(answer.findings, Topic.PREDICTED)

    def sure(self, view: View) -> list[Slot]:
        slots = []
        if self._periods:
            total = self._change(pair_of(view.take(self._changes)))[0].rows[0]
            own = total["from_year"], total["to_year"]
            periods = sorted(self._periods, key=lambda years: years != own)[:_MOST_PERIODS]
            why = (
                f"No second source covers {decompose.period(total)}, so the whole change cannot "
                "be checked. These periods can."
            ) * (own not in periods)
            choices = [("{} to {}".format(*one), self._agreement(one), why) for one in periods]
            slots.append(Slot(choices, "period", "Period"))
        if self.ranked and (fit := self._surveys(pair_of(taken := view.take(self.ranked)))[2]):
            slots.append(only(fit, view.why(taken, self.ranked, "has no national indices")))
        return slots
