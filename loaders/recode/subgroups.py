"""The subgroups of a survey, and the weights that stand for all women in each."""

import re
from collections import Counter
from collections.abc import Iterator

import numpy as np
import pandas as pd

from loaders.recode.women import Column, Mask, Women

# Each dimension's variables, its all-women factor, and its subgroups if their codes are standard.
DIMENSIONS: dict[str, tuple[tuple[str, ...], str, dict[int, str]]] = {
    "total": ((), "awfactt", {}),
    "region": (("v024", "v101"), "awfactr", {}),
    "residence": (("v025", "v102"), "awfactu", {1: "Urban", 2: "Rural"}),
    "education": (
        ("v106",),
        "awfacte",
        {0: "No education", 1: "Primary", 2: "Secondary or higher", 3: "Secondary or higher"},
    ),
    "wealth": (
        ("v190",),
        "awfactw",
        {1: "Lowest", 2: "Second", 3: "Middle", 4: "Fourth", 5: "Highest"},
    ),
}
_NO_REGION = re.compile(r"missing|de jure|\bniu\b|abroad|visitor", re.IGNORECASE)


def region_labels(women: Women, variable: str) -> dict[int, str]:
    return {c: n for c, n in women.labels.get(variable, {}).items() if not _NO_REGION.search(n)}


def _region_names(women: Women, variable: str) -> dict[int, str]:
    """Labels are in lower case, and two regions may share one."""
    labels = women.labels.get(variable, {})
    codes = np.unique(women.columns[variable])
    names = {int(c): labels.get(int(c)) or f"Region {c:.0f}" for c in codes[np.isfinite(codes)]}
    names = {
        code: re.sub(r"(?<![\w'’])\w", lambda m: m[0].upper(), name) if name.islower() else name
        for code, name in names.items()
        if not _NO_REGION.search(name)
    }
    repeats = Counter(name.casefold() for name in names.values())
    return {c: f"{n} ({c})" if repeats[n.casefold()] > 1 else n for c, n in names.items()}


def subgroups(women: Women, dimension: str) -> Iterator[tuple[str, Mask]]:
    """Each subgroup's name, and which women are in it."""
    variables, _, names = DIMENSIONS[dimension]
    if dimension == "total":
        yield "Total", np.ones(len(women.columns["v005"]), bool)
    elif variable := women.first(*variables):
        names = names or _region_names(women, variable)
        for name in dict.fromkeys(names.values()):
            members = np.isin(women.columns[variable], [c for c in names if names[c] == name])
            if members.any():
                yield name, members


def _factors(women: Women, name: str) -> Column:
    """An all-women factor as a multiple. DHS files have 128 for 1.28."""
    found = women.columns.get(name, np.full(len(women), np.nan)).astype(float)
    is_percent = not np.any((found > 0) & (found < 50))
    found = (found / 100 if is_percent else found).round(4)
    return np.where((found >= 1) & (found < 9999), found, np.nan)


def is_ever_married(women: Women) -> bool:
    """Whether the file says that only ever-married women were interviewed."""
    factors = (_factors(women, factor) for _, factor, _ in DIMENSIONS.values())
    return bool(np.any(women.columns.get("v020", 0) == 1)) or any(np.any(f > 1) for f in factors)


def all_women_factors(women: Women, dimension: str) -> Column:
    """NaN where it is unknown. A blank takes the one factor of her age and subgroup."""
    variables, name, _ = DIMENSIONS[dimension]
    factors = _factors(women, name)
    if not np.any(factors > 1):  # An ever-married sample cannot be all women at every age.
        return np.full(len(women), np.nan)
    if np.isnan(factors).any():
        subgroup = women.columns.get(women.first(*variables) or "", np.zeros(len(women)))
        alike = pd.Series(factors).groupby([women.ages, subgroup])
        low, high = alike.transform("min").to_numpy(), alike.transform("max").to_numpy()
        factors = np.where(np.isnan(factors) & (low == high), low, factors)
    return factors
