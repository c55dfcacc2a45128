"""Standard errors of the parts of one step: a gap, or a change between two of a source's surveys.

The model `period_parts` has the same rule for a sum of steps.
"""

import math
from collections.abc import Collection, Iterable, Mapping
from typing import NamedTuple

from warehouse.database.reading import Database
from warehouse.questions.parts import DETERMINANTS, Component


class Variance(NamedTuple):
    """Of a TFR, or of the logarithm of an index."""

    variance: float
    # What is added if the index is linked or estimated.
    added: float
    is_typical: bool


# By figure: 'tfr', 'cm' and so on.
Variances = Mapping[str, Variance]


class Side(NamedTuple):
    tfr: float
    variances: Variances
    # The indices that are linked or estimated.
    inexact: Collection[str] = ()

    def of(self, figure: str) -> float:
        """NaN if it is not known."""
        if figure not in self.variances:
            return math.nan
        variance, added, _ = self.variances[figure]
        return variance + (added if figure in self.inexact else 0)


class Errors(NamedTuple):
    by_component: dict[Component, float]
    is_typical: bool


def read_variances(database: Database, ids: Iterable[int]) -> dict[tuple[int, str], Variances]:
    """By population and method."""
    found: dict[tuple[int, str], dict[str, Variance]] = {}
    for population_id, method, figure, *variance in database.tuples(
        """select population_id, method, figure, variance, added_variance, is_typical
        from questions.variances where population_id in (select unnest($ids::integer[]))""",
        ids=list(ids),
    ):
        found.setdefault((population_id, method), {})[figure] = Variance(*variance)
    return dict(found)


def step_errors(before: Side, after: Side, indices: Iterable[str]) -> Errors:
    """`indices` are those that have a part. A component whose error is not known is left out."""
    mean_tfr = before.tfr
    if not math.isclose(before.tfr, after.tfr):
        mean_tfr = (after.tfr - before.tfr) / math.log(after.tfr / before.tfr)
    used = [index for index in indices if index in DETERMINANTS]
    variances = {DETERMINANTS[i]: mean_tfr**2 * (before.of(i) + after.of(i)) for i in used}
    variances[Component.TOTAL] = before.of("tfr") + after.of("tfr")
    variances[Component.UNEXPLAINED] = sum(variances.values())
    errors = {name: math.sqrt(value) for name, value in variances.items() if not math.isnan(value)}
    is_typical = any(
        side.variances[figure].is_typical
        for side in (before, after)
        for figure in ("tfr", *used)
        if figure in side.variances
    )
    return Errors(errors, is_typical and bool(errors))
