"""DataFrames whose text columns keep their type even when they are empty or all null."""

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray


def text(values: Any) -> pd.Categorical:
    """DuckDB would take a column of nothing but None for integers."""
    found = pd.Categorical(values)
    return found if len(found.categories) else found.set_categories([""])


def frame(columns: Mapping[str, Any]) -> pd.DataFrame:
    """Object columns are text, except those named is_…, which are booleans that may be null."""

    def typed(name: str, values: Any) -> Any:
        if name.startswith("is_"):
            return pd.array(values, dtype="boolean")
        is_text = values.dtype == object or isinstance(values.dtype, pd.StringDtype)
        return text(values) if is_text else values

    return pd.DataFrame({name: typed(name, values) for name, values in columns.items()})


def ranges(lengths: NDArray[np.integer]) -> tuple[NDArray[np.integer], NDArray[np.integer]]:
    """Expand each row into `lengths` rows: the row that each came from, and 0, 1, … within it."""
    row = np.repeat(np.arange(len(lengths)), lengths)
    return row, np.arange(len(row)) - (np.cumsum(lengths) - lengths)[row]


def in_parts(relation: Any, key: str, size: int) -> Iterator[Any]:
    """A DuckDB relation in ranges of a key that counts from 1. There is always one part."""
    [(last,)] = relation.aggregate(f"max({key})").fetchall()
    for start in range(0, last or 1, size):
        yield relation.filter(f"{key} > {start} and {key} <= {start + size}")
