"""A projection, five years at a time."""

from collections.abc import Iterator

from warehouse.formulas.plans import BASELINE
from warehouse.questions.plan.result import Year
from warehouse.render.table import Column, Table, number, tabulate


def count_unit(largest: float) -> tuple[str, float]:
    """The name and size of a unit that suits the largest count."""
    return ("millions", 1e6) if largest >= 5e6 else ("thousands", 1e3)


def tables(years: list[Year], is_short: bool) -> Iterator[Table]:
    largest = max(year.population for year in years)
    unit, size = count_unit(largest)

    def count(people: float | None) -> str:
        return number(people / size, ",.2f" if largest < 1e8 else ",.1f") if people else ""

    spec, has_goal = ".0f" if is_short else ".1f", years[0].scenario != BASELINE
    columns: list[Column[Year]] = [
        Column("Year", lambda year: str(year.year)),
        Column("TFR", lambda year: number(year.tfr)),
        Column("Use (%)", lambda year: number(year.cpr_percent, spec)),
        Column("People", lambda year: count(year.population)),
        Column("With use held", lambda year: count(year.held_population), "short"),
        Column("Baseline", lambda y: count(y.baseline_population) if has_goal else "", "short"),
        Column("Births", lambda year: count(year.births), "details"),
        Column("Averted", lambda year: count(year.births_averted), "details"),
        Column("0-14 (%)", lambda year: number(year.under_15_percent, spec), "details"),
        Column("65+ (%)", lambda year: number(year.over_65_percent, spec), "details"),
        Column("Dependants per 100", lambda year: number(year.dependency_ratio, spec)),
        Column("Window", lambda year: "open" if year.is_window_open else "shut", "details"),
    ]
    what = "People" if is_short else "People and births"
    yield tabulate(f"{what}, in {unit}", columns, years, is_short)
