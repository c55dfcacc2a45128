"""Read the indices of a scope, and what must be said of their inputs."""

from typing import NamedTuple

from warehouse.database.reading import Database
from warehouse.questions.parts import CAUSES, DETERMINANTS, Component
from warehouse.questions.scope import IN_SCOPE, Scope
from warehouse.questions.selection import Choice
from warehouse.questions.show.result import Indices, in_tree_order

_EFFECTS = ", ".join(
    f"max({column}) filter (determinant = '{name}') as {column}_{name}"
    for column in ("births_inhibited", "share_percent")
    for name in CAUSES
)
_WITHIN = "population_id between $first and $last"


class Candidate(NamedTuple):
    """A population under the method asked for or, if it lacks that, under the default."""

    population_id: int
    method: str
    label: str
    survey_id: str
    is_reported: bool


class Inputs(NamedTuple):
    abortion_ages_lacking: str | None
    cm_recipe: str | None
    # The sources' own notes, by index.
    notes: dict[str, str | None]


def read_indices(
    database: Database, scope: Scope, chosen: Choice, is_filled: bool
) -> tuple[list[Indices], list[Candidate]]:
    """Those that are shown, and those that are left out.

    With `is_filled`, a subgroup that lacks the method's duration is shown under the default.
    """
    known = database.records(
        Candidate,
        f"""select population_id, method, survey_id, is_reported,
            concat_ws(' ', if(dimension = 'total', null, subgroup), survey_label) as label
        from questions.rankings
        where source = $source and (method = $method or is_default) and {IN_SCOPE}
            and (is_reported or tfr_observed is not null or dimension != 'total')
        qualify row_number() over (partition by population_id order by method != $method) = 1
        order by population_id""",
        source=chosen.source,
        method=chosen.method,
        **scope.parameters,
    )
    reported = [one for one in known if one.is_reported]
    surveys = {one.survey_id for one in reported if one.method == chosen.method}
    shown = {
        one.population_id: one.method
        for one in reported
        if one.method == chosen.method or (is_filled and one.survey_id in surveys)
    }
    rows = database.records(
        Indices,
        f"""select * from (from indices where {_WITHIN})
        join (select population_id, method, {_EFFECTS} from effects where {_WITHIN} group by all)
            using (population_id, method)
        join (
            select population_id, parent_subgroup, level, is_disjoint, is_in_series
            from questions.described_populations where {_WITHIN}
        ) using (population_id)
        order by population_id""",
        first=min(shown),
        last=max(shown),
    )
    rows = [row for row in rows if shown.get(row.population_id) == row.method]
    return in_tree_order(rows), [one for one in known if one.population_id not in shown]


def read_inputs(database: Database, rows: list[Indices]) -> list[Inputs]:
    """In the order of the rows."""
    ids = [row.population_id for row in rows]
    notes = ", ".join(f"{index}: {index}_note" for index in DETERMINANTS)
    found = database.tuples(
        f"""select population_id, method, abortion_ages_lacking, cm_recipe, {{{notes}}}
        from questions.calculations where {_WITHIN}""",
        first=min(ids),
        last=max(ids),
    )
    inputs = {(population, method): Inputs(*rest) for population, method, *rest in found}
    return [inputs[row.population_id, row.method] for row in rows]


def unlike_the_nation(database: Database, rows: list[Indices]) -> list[Component]:
    """The determinants for which one survey's subgroups have other routes than its nation."""
    routes = ", ".join(f"{index}_route" for index in DETERMINANTS)
    nations = database.tuples(
        f"select {routes} from analytics.survey_indicators where survey_id = $id",
        id=rows[0].survey_id,
    )
    return [
        cause
        for nation in nations
        for (index, cause), route in zip(DETERMINANTS.items(), nation, strict=True)
        if route and any(getattr(row, f"{index}_route") not in (None, route) for row in rows)
    ]
