"""The exact decomposition of every pair of surveys."""

import numpy as np
import pandas as pd

from warehouse.formulas.exact import exact_parts

_FACTORS = ["marriage", "contraception", "abortion", "infecundability", "sterility", "unexplained"]
_COMPONENTS = [*_FACTORS[:-1], "fecundity", "total"]
INPUTS = ["pair_id", "basis", "from_tfr", "total", *_FACTORS]


def exact_table(changes: pd.DataFrame) -> pd.DataFrame:
    """From each factor's proportional change to its part in births, one row per component."""
    indices = _FACTORS[:-1]
    ratios = 1 + changes[_FACTORS].fillna(dict.fromkeys(indices, 0)).to_numpy(float)
    total = changes["total"].to_numpy(float)[:, None]
    parts = np.hstack([exact_parts(1, ratios), total])
    is_kept = np.ones(parts.shape, bool)
    is_kept[:, : len(indices)] = changes[indices].notna()  # An unknown index has no part.
    pair, component = np.nonzero(is_kept)
    shares = 100 * parts / np.where(np.abs(total) > 1e-12, np.abs(total), np.nan)
    return pd.DataFrame(
        {
            "pair_id": changes["pair_id"].to_numpy()[pair],
            "basis": pd.Categorical(changes["basis"], ["predicted", "observed"]).take(pair),
            "component": pd.Categorical.from_codes(component, pd.Index(_COMPONENTS)),
            "change_births": (parts * changes["from_tfr"].to_numpy(float)[:, None])[is_kept],
            "change_percent": 100 * parts[is_kept],
            "share_percent": shares[is_kept],
        }
    )
