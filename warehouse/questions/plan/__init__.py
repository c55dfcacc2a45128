"""The population under a goal."""

from dataclasses import replace

from warehouse.database.reading import Database
from warehouse.questions.plan import table, words
from warehouse.questions.plan.assumptions import assumptions
from warehouse.questions.plan.query import with_use_held
from warehouse.questions.plan.result import Projection, Year, years_of
from warehouse.render.answer import Answer, View, chart_in
from warehouse.render.records import as_rows, reader

VIEW = View[list[Year]]("plan", as_rows, reader(Year), table.tables, chart_in(__name__))


def population(database: Database, made: Projection) -> Answer[list[Year]]:
    years = years_of(made.plan)
    if held := with_use_held(made):
        both = zip(years, years_of(held), strict=True)
        years = [replace(year, held_population=other.population) for year, other in both]
    findings, caveats = words.findings(made, years), assumptions(database, made)
    return Answer(years, VIEW, words.title(made), findings, caveats, method=years[0].method or "")
