"""One change by its parts, or several changes side by side."""

import math
from collections.abc import Iterator, Sequence
from functools import partial

from warehouse.questions.decompose.result import Change, on_basis, whole_spans
from warehouse.questions.parts import Component, Part
from warehouse.render.table import NOT_KNOWN, Column, Table, interval, margin, number, tabulate


def _of_one(title: str, change: Change, is_short: bool) -> Table:
    def share(part: Part) -> str:
        """A part is no share of a whole that the indices exceed."""
        value = change.share(part)
        return "" if math.isnan(value) or change.split.gives_more else number(value, "+.1f")

    def years(part: Part) -> str:
        is_shorter = part.is_part_of_span or part.component is Component.NOT_SPLIT
        return str(part.known_years) if is_shorter else ""

    columns: list[Column[Part]] = [
        Column("Part", lambda part: part.component.label),
        Column("Change (%)", lambda part: number(change.percent(part), "+.2f"), "details"),
        Column("Share (%)", share, "details"),
        Column("Births", lambda part: part.figure),
        Column("95% interval", lambda part: interval(part.births, part.standard_error)),
        Column("Only for", years),
    ]
    return tabulate(title, columns, [*change.shown_parts, change.total], is_short)


def _shown(change: Change, name: Component) -> Part | None:
    return next((p for p in (*change.shown_parts, change.total) if p.component is name), None)


def _births(name: Component, change: Change) -> str:
    return part.figure if (part := _shown(change, name)) else NOT_KNOWN


def _margin(name: Component, change: Change) -> str:
    return margin(part.standard_error) if (part := _shown(change, name)) else ""


def _of_many(title: str, changes: Sequence[Change], is_short: bool) -> Iterator[Table]:
    dimension = changes[0].series.dimension
    labels: list[Column[Change]] = []
    if dimension != "total":
        labels.append(Column(dimension.capitalize(), lambda change: change.series.subgroup))
    if is_short and len({change.period for change in changes}) == 1:
        title += f", {changes[0].period}"
    else:
        labels.append(Column("Period", lambda change: change.period))
    names = sorted(Component, key=lambda name: name is Component.TOTAL)
    births = [Column(name.short_label, partial(_births, name)) for name in names]
    yield tabulate(title, [*labels, *births], changes)
    if any(part.standard_error for change in changes for part in change.parts.values()):
        margins = [Column(name.short_label, partial(_margin, name)) for name in names]
        yield tabulate("95% intervals, in births", [*labels, *margins], changes)


def tables(changes: list[Change], is_short: bool) -> Iterator[Table]:
    if is_short:
        wholes, title = whole_spans(changes), "Change in births per woman"
        if len(wholes) == 1:
            yield _of_one(f"{title}, {wholes[0].period}", wholes[0], is_short)
        else:
            yield from _of_many(title, wholes, is_short)
        return
    for basis in ("observed", "predicted"):
        own, title = on_basis(changes, basis), f"Change in {basis} TFR"
        if own and own[0].series.dimension == "total":
            first = own.pop(0)
            yield _of_one(f"{title}, {first.period}", first, is_short)
        if own:
            yield from _of_many(f"{title}, in births", own, is_short)
