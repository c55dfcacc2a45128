"""Why fertility changed, and how sure that is."""

from collections.abc import Iterator
from itertools import combinations

from warehouse.questions import show
from warehouse.questions.decompose import agreement, chart, decomposition, is_chained_best
from warehouse.questions.decompose.direct import with_pairs
from warehouse.questions.decompose.query import Decomposer, Decomposition
from warehouse.questions.decompose.result import whole_spans
from warehouse.questions.decompose.surveys import Pair, Span
from warehouse.questions.parts import CAUSES
from warehouse.questions.selection import with_indices
from warehouse.questions.show import chart as show_chart
from warehouse.questions.show.result import Indices
from warehouse.render.answer import Answer, listing
from warehouse.render.charts.bars import bar_notes
from warehouse.render.charts.style import named
from warehouse.render.topics import Topic, limit, only_about
from warehouse.reports.panels import Chapter, Slot, only, plain
from warehouse.reports.subject import Subject

_MOST_PERIODS = 12
_ROW_HEIGHT = 32
_HOW_TO_READ = "Each bar starts where the one above it ends. To the left is fewer births."


def change(subject: Subject) -> Decomposition | None:
    """The whole change, as `decompose` gives it."""
    database, span, selection = subject.database, Span(subject.country), subject.selection
    chosen = selection.nearest(with_pairs(database, span))
    if chosen and not selection.is_default:
        return Decomposer(database, span, chosen).direct()
    if chosen or len(subject.surveyed("tfr")) > 1:
        return decomposition(database, span, selection._replace(source=None, method=None), "")
    return None


def indices(subject: Subject) -> Answer[list[Indices]] | None:
    chosen = subject.selection.nearest(with_indices(subject.database, subject.scope))
    return show.indices(subject.database, subject.scope, chosen) if chosen else None


def _each_period(subject: Subject, decomposer: Decomposer) -> Iterator[tuple[Pair, Decomposition]]:
    """What `decompose --from --to` answers for each pair of surveys."""
    database, selection = subject.database, subject.selection
    for surveys in decomposer.chains.series.values():
        for before, after in combinations(surveys, 2):
            pair = Pair(before, after, True)
            if is_chained_best(decomposer, [pair]):
                yield pair, decomposer.chained([pair])
            else:
                span = Span.between(database, subject.country, before.end.label, after.end.label)
                yield pair, decomposition(database, span, selection, "")


def _periods(subject: Subject, whole: Decomposition) -> Slot:
    span = Span(subject.country, basis="observed")
    decomposer = Decomposer(subject.database, span, subject.selection.merged)
    first, choices, ends = chart.figure(whole.result), [], set()
    for pair, answer in _each_period(subject, decomposer):
        shown = whole_spans(answer.result)[0]
        rows = named(chart.waterfall(shown), "Part")
        figure = first._replace(title=chart.title(shown), rows=rows, marks=bar_notes(rows))
        panel = subject.panels.add(figure, answer, plain(answer), rowHeight=_ROW_HEIGHT)
        choices.append((f"{pair.before.end.year} {pair.after.end.year}", panel))
        ends |= {(survey.end.year, survey.end.label) for survey in (pair.before, pair.after)}
    return Slot(choices, surveys=sorted(ends))


def causes(
    subject: Subject, whole: Decomposition | None, levels: Answer[list[Indices]] | None
) -> Chapter:
    slots = []
    if whole and any(one.is_chained for one in whole.result):
        slots.append(_periods(subject, whole))
    elif whole:
        slots.append(only(subject.panels.add(whole.figure(), whole, plain(whole))))
    if levels and any(row.known for row in levels.result):
        slots.append(only(subject.panels.add(levels.figure(), levels, plain(levels))))
    introduction = (
        "Four things hold fertility below the 15 or so births that a woman could have: time "
        "outside marriage, contraception, abortion, and infecundability, the months after a birth "
        "in which she cannot conceive. The index of each is the share of births that it leaves. "
        "Together they predict a TFR, and what they miss is unexplained."
    )
    if whole:
        return Chapter("Why it changed", f"{introduction} {_HOW_TO_READ}", slots)
    return Chapter("What holds it down", introduction, slots)


def _agreement(subject: Subject, whole: Decomposition) -> Slot:
    """The periods that more than one source has, from the one with the most sources."""
    by_period = agreement.read_estimates(subject.database, whole.result[0].series)
    sources = {
        period: len({one.source for one in estimates if one.component in CAUSES})
        for period, estimates in by_period.items()
    }
    shared = [period for period, count in sources.items() if count > 1]
    shared.sort(key=lambda period: (-sources[period], period[0] - period[1], period))
    same_surveys = "The estimates rest on the same surveys, so their range is no interval."
    caveats = [limit(same_surveys), *only_about(whole.caveats, Topic.CITATION)]
    words = listing([], f"{subject.country.name} (table robustness)", caveats=caveats)
    choices = []
    for first, last in shared[:_MOST_PERIODS]:
        estimates = by_period[first, last]
        panel = subject.panels.add(chart.estimates(estimates), words, agreement.ranges(estimates))
        choices.append((f"{first} to {last}", panel))
    return Slot(choices, "period", "Period")


def checks(
    subject: Subject, whole: Decomposition | None, levels: Answer[list[Indices]] | None
) -> list[Slot]:
    """For specialists: whether sources agree, and how well the model fits."""
    slots = [_agreement(subject, whole)] if whole else []
    if levels and (complete := [row for row in levels.result if row.tfr_predicted is not None]):
        slots.append(only(subject.panels.add(show_chart.ladder(complete[-1]), levels)))
    return slots
