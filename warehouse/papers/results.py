"""The questions that a paper asks of the merged record, and their tables and figures."""

from collections.abc import Sequence
from typing import Any

from loaders.observations.names import fold
from warehouse.database.reading import Database
from warehouse.papers.inputs import DIMENSIONS, Input
from warehouse.questions import compare, show, starting_point, target, trend
from warehouse.questions.compare.query import from_merged
from warehouse.questions.decompose.query import Decomposer
from warehouse.questions.decompose.surveys import Span
from warehouse.questions.places import Country
from warehouse.questions.scope import Scope
from warehouse.questions.selection import Choice, select, with_indices
from warehouse.render.answer import Answer
from warehouse.render.paper_tables import for_paper

# By the name of their files.
Answers = dict[str, Answer[Any]]
# The keys that tell an answer's rows apart. Ids may differ in another database.
_ROW_KEYS = (
    *("country", "subgroup", "survey_label", "year"),
    *("from_label", "to_label", "component", "lever"),
)


def _merged(choices: Sequence[Choice]) -> Choice | None:
    return next((choice for choice in choices if choice.is_merged), None)


def _of_country(database: Database, country: Country, is_first: bool) -> Answers:
    found: dict[str, Answer[Any] | None] = {}
    for dimension in DIMENSIONS if is_first else ("total",):
        scope = Scope(country, dimension)
        if chosen := _merged(with_indices(database, scope)):
            name = "indices" if dimension == "total" else f"indices_by_{dimension}"
            found[name] = show.indices(database, scope, chosen)
    scope, span, merged = Scope(country), Span(country, basis="observed"), select(database).merged
    decomposer = Decomposer(database, span, merged)
    if pairs := decomposer.chains.pairs(span):
        found["decomposition"] = decomposer.chained(pairs)
    if is_first:
        found["trend"] = trend.course(database, scope, merged.source)
        if chosen := _merged(starting_point.candidates(database, scope)):
            found["target"] = target.levers(database, scope, chosen)
    prefix = fold(country.name).replace(" ", "_")
    return {f"{prefix}_{name}": answer for name, answer in found.items() if answer}


def answers(database: Database, countries: Sequence[Country]) -> Answers:
    """The first country in full, the others' indices and changes, and the gaps to them."""
    found: Answers = {}
    for country in countries:
        found |= _of_country(database, country, is_first=country == countries[0])
    if from_merged(database, [country.iso3 for country in countries], None):
        found["comparison"] = compare.comparison(database, countries, countries[1:])
    return found


def tables_of(found: Answers) -> dict[str, str]:
    return {
        f"tables/{name}.{suffix}": for_paper(answer, format) + "\n"
        for name, answer in found.items()
        for suffix, format in (("md", "markdown"), ("tex", "latex"))
    }


def figures_of(found: Answers, used: Sequence[Input]) -> dict[str, float]:
    """Every number of the answers, and every input, under a name that says where it is."""
    figures = {f"inputs: {one.name}": one.value for one in used}
    for name, answer in found.items():
        for row in answer.rows:
            where = " ".join(str(row[key]) for key in _ROW_KEYS if row.get(key))
            for key, value in row.items():
                if isinstance(value, float):
                    figures[f"{name}: {where}: {key}"] = value
    return figures
