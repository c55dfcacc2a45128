"""Put a decomposition together, for one span or for each that a report's reader may pick."""

from collections.abc import Sequence
from functools import cached_property

from warehouse.database.reading import Database
from warehouse.questions.boundaries import boundary_changes, read_boundary_changes
from warehouse.questions.citations import Citations
from warehouse.questions.completion import completion
from warehouse.questions.decompose import agreement, direct, result, table, words
from warehouse.questions.decompose.agreement import Estimate
from warehouse.questions.decompose.chained import Chains
from warehouse.questions.decompose.result import Change, on_basis, whole_spans
from warehouse.questions.decompose.surveys import Pair, Span, read_surveys
from warehouse.questions.parts import TYPICAL_ERRORS, Component
from warehouse.questions.scope import Scope
from warehouse.questions.selection import Choice
from warehouse.questions.wording import grouped, rose_or_fell
from warehouse.render.answer import Answer, View, chart_in
from warehouse.render.topics import detail, limit

Decomposition = Answer[list[Change]]
VIEW = View[list[Change]](
    "decompose", result.rows, result.of_rows, table.tables, chart_in(str(__package__))
)


class Decomposer:
    """One source's and method's series of a country and dimension. Each query is made once."""

    def __init__(self, database: Database, span: Span, chosen: Choice) -> None:
        self._database, self._span, self._chosen = database, span, chosen
        self._scope = Scope(span.country, span.dimension)
        self._surveys = read_surveys(database, span, chosen)
        self._estimates: dict[int, dict[tuple[int, int], list[Estimate]]] = {}

    @cached_property
    def chains(self) -> Chains:
        return Chains(self._database, self._surveys, self._chosen.method)

    @cached_property
    def _citations(self) -> Citations:
        ids = (survey.end.population_id for own in self._surveys.values() for survey in own)
        return Citations(self._database, ids)

    def estimates(self, change: Change) -> dict[tuple[int, int], list[Estimate]]:
        """Of every period of its series."""
        series = change.series
        if series.series_id not in self._estimates:
            self._estimates[series.series_id] = agreement.read_estimates(self._database, series)
        return self._estimates[series.series_id]

    def chained(self, pairs: Sequence[Pair], is_exact: bool = False) -> Decomposition:
        """Each pair as the sum of its steps and, unless a basis was named, as predicted."""
        changes = [self.chains.change(pair) for pair in pairs]
        if is_exact:
            changes = [
                c._replace(
                    parts={k: v for k, v in c.parts.items() if k is not Component.INTERACTION}
                )
                for c in changes
            ]
        if self._span.basis is None:
            predicted = self._span._replace(basis="predicted")
            changes += direct.read_changes(self._database, predicted, self._chosen, pairs, is_exact)
        return self._answer(changes)

    def direct(self, is_exact: bool = False) -> Decomposition:
        database, span, chosen = self._database, self._span, self._chosen
        pairs = direct.widest_pairs(database, span, chosen, self._surveys)
        answer = self._answer(direct.read_changes(database, span, chosen, pairs, is_exact))
        if pairs and chosen.last_year > max(pair.after.end.year for pair in pairs):
            later = (
                f"Later surveys lack an index. `--to {chosen.last_label}` decomposes over the rest."
            )
            answer.caveats.insert(0, limit(later))
        return answer

    def _findings(self, changes: Sequence[Change], wholes: Sequence[Change]) -> list[str]:
        if len(wholes) != 1:
            return [words.of_many(wholes)] if wholes else []
        [whole] = wholes
        findings = [words.of_one(whole, self.chains.steps(whole) if whole.is_chained else [])]
        if whole.basis == "observed":
            estimates = self.estimates(whole).get((whole.start.year, whole.end.year), [])
            findings += agreement.disputes(whole, estimates)
            findings += map(detail, words.wanted(whole, self._surveys[whole.series.series_id]))
            for other in on_basis([c for c in changes if c.is_whole_span], "predicted"):
                findings.append(detail(f"The predicted TFR {rose_or_fell(other.total.births)}."))
        return findings

    def _caveats(self, changes: Sequence[Change], wholes: Sequence[Change]) -> list[str]:
        caveats = words.unknown_parts(wholes)
        if any(change.is_error_typical and change.total.standard_error for change in wholes):
            caveats.append(limit(TYPICAL_ERRORS))
        caveats += words.breaks(changes, wholes)
        if self._span.dimension == "region":
            spans = {
                change.series.subgroup: (change.start.year, change.end.year) for change in wholes
            }
            caveats += boundary_changes(read_boundary_changes(self._database, self._scope), spans)
        ends = {end.population_id for change in changes for end in (change.start, change.end)}
        used = [
            (change, survey)
            for change in changes
            for survey in self._surveys[change.series.series_id]
            if survey.end.population_id in ends
            or (change.is_chained and change.start.year < survey.end.year < change.end.year)
        ]
        caveats += grouped((words.label(c, s.end.label), s.fit_warning) for c, s in used)
        whole_ends = {end.population_id for change in wholes for end in (change.start, change.end)}
        caveats += completion(self._database, sorted(whole_ends), self._chosen)
        return caveats + self._citations.of(survey.end.population_id for _, survey in used)

    def _answer(self, changes: list[Change]) -> Decomposition:
        """A whole span comes before its steps, and the predicted basis before the observed."""
        changes.sort(
            key=lambda c: (
                c.series.sort_order,
                not c.is_whole_span,
                c.start.year,
                c.basis == "observed",
            )
        )
        wholes, chosen = whole_spans(changes), self._chosen
        title = self._scope.heading(chosen.source, chosen.method)
        findings, caveats = self._findings(changes, wholes), self._caveats(changes, wholes)
        return Answer(changes, VIEW, title, findings, caveats, method=chosen.method)
