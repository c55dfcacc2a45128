"""The exact decomposition of many products at once."""

import numpy as np
from numpy.typing import ArrayLike

from warehouse.formulas.columns import Floats
from warehouse.formulas.das_gupta import factor_parts


def exact_parts(before: ArrayLike, after: ArrayLike) -> Floats:
    """Each factor's part in the change of the product. Factors run along the last axis."""
    ends = np.broadcast_arrays(np.asarray(before, float), np.asarray(after, float))
    start, end = (list(np.ascontiguousarray(np.moveaxis(one, -1, 0))) for one in ends)
    return np.stack(factor_parts(start, end), axis=-1)
