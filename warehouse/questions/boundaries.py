"""Regions whose borders changed between two surveys."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from warehouse.database.reading import Database
from warehouse.questions.scope import Scope
from warehouse.render.topics import limit


class BoundaryChange(NamedTuple):
    subgroup: str
    first_year: int
    description: str


def read_boundary_changes(database: Database, scope: Scope) -> list[BoundaryChange]:
    return database.records(
        BoundaryChange,
        """select subgroup, first_year, description from boundary_changes
        where country_iso3 = $iso3 and $dimension = 'region' order by first_year""",
        iso3=scope.country.iso3,
        dimension=scope.dimension,
    )


def boundary_changes(
    changes: Sequence[BoundaryChange], spans: Mapping[str, tuple[int, int]]
) -> list[str]:
    """Those that fall within each subgroup's first and last year."""
    return [
        limit(f"Boundary change: {description}.")
        for subgroup, year, description in changes
        if subgroup in spans and spans[subgroup][0] < year <= spans[subgroup][1]
    ]
