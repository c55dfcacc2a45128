"""Das Gupta's (1993) exact decomposition of a product, which equals the Shapley value."""

from collections.abc import Sequence
from math import comb, prod
from typing import Any


def factor_parts(before: Sequence[Any], after: Sequence[Any]) -> list[Any]:
    """Each factor's part in the change of the product. A factor is a number, or an array of them.

    A part is the factor's own change times the others' product, averaged over all orders of
    changing the factors. Of n factors, any k others come first in 1 / (n × C(n − 1, k)) of them.
    """
    factors = list(zip(before, after, strict=True))
    n = len(factors)
    parts = []
    for own, (start, end) in enumerate(factors):
        # sums[k] adds up the others' products in which k of them have changed.
        sums: list[Any] = [1]
        for old, new in factors[:own] + factors[own + 1 :]:
            sums = [a * old + b * new for a, b in zip([*sums, 0], [0, *sums], strict=True)]
        others = sum(total / (n * comb(n - 1, k)) for k, total in enumerate(sums))
        parts.append((end - start) * others)
    return parts


def split_change(start: Any, end: Any, ratios: Sequence[Any]) -> list[Any]:
    """The births that each index accounts for as a TFR goes from `start` to `end`.

    A ratio is the index at the end over the index at the start. The last part is the unexplained.
    """
    factors = [*ratios, end / start / prod(ratios)]
    return [start * part for part in factor_parts([1] * len(factors), factors)]
