"""A projection's population, dependency ratio and pyramids."""

from warehouse.formulas.plans import BASELINE, Plan
from warehouse.questions.plan.result import Year
from warehouse.questions.plan.table import count_unit
from warehouse.render.charts import marks
from warehouse.render.charts.style import Figure, named


def figure(years: list[Year]) -> Figure:
    """Of one plan or several. A goal alone is drawn beside what it is set against."""
    counts = [(year.scenario, year.year, year.population) for year in years]
    if all(year.scenario != BASELINE for year in years):
        usual = {y.year: y.baseline_population for y in years if y.baseline_population}
        held = [("use held", y.year, y.held_population) for y in years if y.held_population]
        counts = [*((BASELINE, *one) for one in usual.items()), *held, *counts]
    unit, size = count_unit(max(year.population for year in years))
    field = f"People ({unit})"
    points = [{"Plan": name, "Year": year, field: people / size} for name, year, people in counts]
    points = named(points, "Plan")
    return Figure("Population", points, marks.lines(points, field, field))


def dependency(years: list[Year]) -> Figure:
    points = [
        {"Plan": year.scenario, "Year": year.year, "Ratio (%)": year.dependency_ratio}
        | {"Window": "open" if year.is_window_open else "shut", "_hollow": not year.is_window_open}
        for year in years
    ]
    points = named(points, "Plan")
    chart = marks.lines(points, "Ratio (%)", "Dependants per 100 aged 15-64")
    key = "A point is filled while the demographic window is open."
    return Figure("The dependency ratio", points, chart, key)


def pyramids(plan: Plan) -> Figure:
    """Its reader shows one year at a time."""
    keys = ("year", "sex", "age", "population")
    groups = [[row[key] for key in keys] for row in plan.projected_population()]
    first = plan.inputs.base_year
    unit, size = count_unit(max(people for *_, people in groups))
    field, bars = f"People ({unit})", []
    for year, sex, age, people in groups:
        count = round(people / size, 3)
        bar = {"Year": year, "Sex": sex.capitalize(), "Age": age, field: count}
        bar |= {"_signed": -count if sex == "male" else count, "_always": False}
        bars.append(bar)
        if year == first:
            bars.append(bar | {"_always": True})
    return Figure("Ages and sexes", bars, marks.pyramid(bars, field), f"The outline is {first}.")
