"""Each lever's value now and as needed or, in a short answer about subgroups, one row for each."""

from collections.abc import Iterator
from typing import NamedTuple

from warehouse.questions.target.result import LeverOrder, Need, is_of_one
from warehouse.questions.wording import tfr_spec
from warehouse.render.table import Column, Table, Whole, number, tabulate


class _Subgroup(NamedTuple):
    use: Need
    months: Need


def _needed(need: Need) -> str:
    if need.is_feasible is False:
        return "out of reach"
    return "met" if need.is_met else need.kind.text(need.required_value)


def _setting(need: Need) -> str:
    """What to give `simulate`, to try it."""
    return Whole(f"--set {need.setting}={need.required_value:.4g}") if need.is_feasible else ""


def _months(line: _Subgroup) -> str:
    if line.months.current_value is None:
        return ""
    return _needed(line.months).removesuffix(" months")


def _by_subgroup(title: str, needs: list[Need]) -> Table:
    use = [need for need in needs if need.is_prevalence]
    months = [need for need in needs if need.lever_order == LeverOrder.INFECUNDABILITY]
    spec, text = tfr_spec(need.tfr_observed for need in use), use[0].kind.text
    columns: list[Column[_Subgroup]] = [
        Column(use[0].dimension.capitalize(), lambda line: line.use.subgroup),
        Column("TFR", lambda line: number(line.use.tfr_observed, spec)),
        Column("Use now", lambda line: text(line.use.current_value)),
        Column("Use needed", lambda line: _needed(line.use)),
        Column("Points a year", lambda line: number(line.use.needed_points_per_year)),
        Column("Demand", lambda line: text(line.use.demand_percent)),
        Column("Months now", lambda line: number(line.months.current_value, ".1f")),
        Column("Months needed", _months),
    ]
    if any(need.current_value is not None for need in months):
        title += ". Months are of postpartum infecundability"
    return tabulate(title, columns, list(map(_Subgroup, use, months)))


def tables(needs: list[Need], is_short: bool) -> Iterator[Table]:
    first = needs[0]
    title = f"For a TFR of {first.target_tfr:g}, from {first.survey_label}"
    if is_short and not is_of_one(needs):
        yield _by_subgroup(title, needs)
        return
    if is_short:
        needs = [need for need in needs if need.current_value is not None and _needed(need)]
    columns: list[Column[Need]] = [
        Column("Subgroup", lambda need: "" if need.is_nation else need.subgroup, "details"),
        Column("Lever", lambda need: need.kind.short_name, "short"),
        Column("Lever", lambda need: need.kind.name.capitalize(), "details"),
        Column("Now", lambda need: need.kind.text(need.current_value)),
        Column("Needed", _needed, "short"),
        Column("Needed", lambda need: need.kind.text(need.required_value), "details"),
        Column("Points a year", lambda need: number(need.needed_points_per_year), "details"),
        Column("Demand", lambda need: need.kind.text(need.demand_percent), "details"),
        Column("To simulate", _setting, "short"),
        Column("To simulate, or why not", lambda need: need.reason or _setting(need), "details"),
    ]
    table = tabulate(title, columns, needs, is_short)
    if is_short:
        rows = [
            [c if isinstance(c, Whole) else c.replace(" months", " mo") for c in r]
            for r in table.rows
        ]
        table = table._replace(rows=rows)
    yield table
