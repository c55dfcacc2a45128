"""Types and helpers for tables held as columns."""

from collections.abc import Mapping, Sequence
from typing import Any, Protocol

import numpy as np
from numpy.typing import ArrayLike, NDArray

Floats = NDArray[np.float64]
Constants = Mapping[str, float]


class Columns(Protocol):
    """A DataFrame, or a dict of lists."""

    def __getitem__(self, name: str, /) -> Any: ...

    def __contains__(self, name: str, /) -> bool: ...


def floats(table: Columns, name: str) -> Floats:
    """A column with NaN for null."""
    return np.asarray(table[name], dtype=np.float64)


def can(table: Columns, capability: str) -> NDArray[np.bool_]:
    """A column such as `uses_prevalence`. A caller may give only `model`, for a released one."""
    try:
        return np.asarray(table[capability], dtype=bool)
    except KeyError:
        models = ["classic", "revised"] if capability == "uses_duration" else ["classic"]
        return np.isin(np.asarray(table["model"], dtype=object), models)


def first_reason(reasons: Sequence[tuple[ArrayLike, str]]) -> NDArray[np.object_]:
    """For each row, the text of the first condition that holds, else None."""
    texts = np.array([*(text for _, text in reasons), None], dtype=object)
    conditions = [np.asarray(condition, bool) for condition, _ in reasons]
    return np.asarray(texts[np.select(conditions, list(range(len(reasons))), len(reasons))])
