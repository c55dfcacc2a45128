"""Das Gupta's exact decomposition of a product, which equals the Shapley value."""

import numpy as np
from numpy.typing import ArrayLike

from warehouse.formulas.columns import Floats


def exact_parts(before: ArrayLike, after: ArrayLike) -> Floats:
    """Each factor's part in the change of the product. Factors run along the last axis.

    Averaging over all orders of changing the factors is the same as changing them all together,
    along a straight line. The other factors' product is a polynomial along that line, which
    Gauss-Legendre quadrature integrates without error.
    """
    start, end = np.broadcast_arrays(np.asarray(before, float), np.asarray(after, float))
    factors = start.shape[-1]
    nodes, weights = np.polynomial.legendre.leggauss((factors + 1) // 2)
    others = np.zeros(start.shape)
    for node, weight in zip((nodes + 1) / 2, weights / 2, strict=True):
        between = start + node * (end - start)
        for factor in range(factors):
            others[..., factor] += weight * np.delete(between, factor, axis=-1).prod(axis=-1)
    return np.asarray((end - start) * others)
