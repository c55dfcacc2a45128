"""Changes of the merged record: sums of its steps."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from itertools import pairwise
from typing import NamedTuple

from warehouse.database.reading import Database
from warehouse.questions.decompose.result import Change
from warehouse.questions.decompose.surveys import Pair, Span, Survey
from warehouse.questions.parts import DETERMINANTS, Component, Evidence, Part, Years


class _Sum(NamedTuple):
    """A row of `questions.period_parts`."""

    series_id: int
    from_year: int
    to_year: int
    component: str
    births: float
    standard_error: float | None
    total_standard_error: float | None
    is_error_typical: bool
    evidence: str | None
    is_interpolated: bool
    known_steps: int
    known_from_year: int
    known_to_year: int


class Chains:
    """Every period of some merged series, read once."""

    def __init__(
        self, database: Database, surveys: Mapping[int, Sequence[Survey]], method: str
    ) -> None:
        self._method = method
        self.series = {
            series_id: [survey for survey in own if survey.is_full and survey.tfr]
            for series_id, own in surveys.items()
        }
        self._sums: dict[tuple[int, int, int], list[_Sum]] = defaultdict(list)
        for row in database.records(
            _Sum,
            "from questions.period_parts where series_id between $first and $last",
            first=min(surveys, default=0),
            last=max(surveys, default=0),
        ):
            self._sums[row.series_id, row.from_year, row.to_year].append(row)

    def pairs(self, span: Span) -> list[Pair]:
        """Each series from its first survey to its last, or between those asked for."""
        pairs = []
        for own in self.series.values():
            starts = [survey for survey in own if survey.is_among(span.starts)]
            ends = [survey for survey in own if survey.is_among(span.ends)]
            if starts and ends and starts[0].end.year < ends[-1].end.year:
                pairs.append(Pair(starts[0], ends[-1], True))
            if span.has_steps and len(own) > 2:
                pairs += [Pair(*step, False) for step in pairwise(own)]
        return pairs

    def steps(self, change: Change) -> list[Change]:
        own = self.series[change.series.series_id]
        within = [s for s in own if change.start.year <= s.end.year <= change.end.year]
        return [self.change(Pair(*step, False)) for step in pairwise(within)]

    def change(self, pair: Pair) -> Change:
        before, after = pair.before, pair.after
        assert before.tfr and after.tfr
        sums = {Component(row.component): row for row in self._sums[pair.key]}
        labels = {s.end.year: s.end.label for s in self.series[after.series.series_id]}
        split_steps, unsplit_steps = (
            sums[name].known_steps if name in sums else 0
            for name in (Component.UNEXPLAINED, Component.NOT_SPLIT)
        )
        any_sum = next(iter(sums.values()))
        parts = {
            Component.ABORTION: Part(Component.ABORTION, 0.0, evidence=Evidence.ASSUMED),
            # The steps are split exactly.
            Component.INTERACTION: Part(Component.INTERACTION, 0.0),
            Component.TOTAL: Part(
                Component.TOTAL, after.tfr - before.tfr, any_sum.total_standard_error
            ),
        }
        for name, row in sums.items():
            first, last = row.known_from_year, row.known_to_year
            parts[name] = Part(
                name,
                row.births,
                row.standard_error,
                Evidence(row.evidence or Evidence.MEASURED),
                Years(first, last, labels[first], labels[last]),
                name is not Component.NOT_SPLIT and row.known_steps < split_steps,
                row.is_interpolated,
            )
        steps = split_steps + unsplit_steps
        return Change(
            after.series,
            self._method,
            "observed",
            before.end,
            after.end,
            before.tfr,
            {name: parts[name] for name in Component if name in parts},
            pair.is_whole_span,
            is_consecutive=steps == 1,
            is_partial=any(
                n not in sums or sums[n].known_steps < steps for n in DETERMINANTS.values()
            ),
            is_chained=True,
            wanted_births=pair.wanted_births,
            is_error_typical=any_sum.is_error_typical,
            percent_errors={
                name: 100 * part.standard_error / before.tfr
                for name, part in parts.items()
                if part.standard_error is not None
            },
        )
