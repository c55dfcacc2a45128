"""Convert a sheet's values to their stored units, refusing those that could be read two ways."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from loaders.observations.batch import TEXTS, Draft
from loaders.observations.vocabulary import CONVERSIONS, MEASURES


class Heading(NamedTuple):
    """What a header, or a cell in the measure column, says of its values."""

    text: str
    measure: str
    stated_unit: str
    quantity: int


def _factor(heading: Heading, unit: str) -> float:
    """NaN where the measure cannot be in that unit."""
    stored = MEASURES[heading.measure].unit
    return CONVERSIONS.get(stored, {stored: 1}).get(unit or stored, np.nan)


def _refuse(draft: Draft, cells: pd.DataFrame, headings: list[Heading], cause: str) -> None:
    for cell in cells.head(1000).to_dict("records"):
        heading = headings[cell["heading"]]
        stored = MEASURES[heading.measure].unit
        names = [heading.measure.replace(stored, unit) for unit in CONVERSIONS.get(stored, ())]
        text = cause.format(value=cell["value"], header=heading.text, names=" or ".join(names))
        draft.refuse([cell["row"]], cell["place"], text)


def in_stored_units(cells: pd.DataFrame, headings: list[Heading], draft: Draft) -> pd.DataFrame:
    """`cells` has the fields of `Number`, and `heading`, `population`, `row` and `place`."""

    def each(values: list[float] | list[int] | list[bool]) -> np.ndarray:
        return np.array(values)[cells["heading"]]

    value = cells["value"]
    factor = np.where(
        cells["is_percent"],
        each([_factor(h, "percent") for h in headings]),
        each([_factor(h, h.stated_unit) for h in headings]),
    )
    _refuse(draft, cells[np.isnan(factor)], headings, "{header} cannot be a percentage.")

    is_unambiguous = ~cells["may_be_thousands"]
    is_doubtful = ~is_unambiguous & (
        (cells["has_comma"] & bool((cells["has_point"] & is_unambiguous).any()))
        | (cells["has_point"] & bool((cells["has_comma"] & is_unambiguous).any()))
    )
    cause = "The file uses both decimal marks, so this could be {value:g} or a thousand times that."
    _refuse(draft, cells[is_doubtful], headings, cause)

    measure = each([list(MEASURES).index(h.measure) for h in headings])
    has_two_units = each([MEASURES[h.measure].unit in ("percent", "per_1000") for h in headings])
    is_unstated = has_two_units & each([not h.stated_unit for h in headings]) & ~cells["is_percent"]
    if is_unstated.any():
        # 0.6 is a percentage for the IUD if the same population has 27 for the pill.
        largest = value.groupby([cells["population"], measure]).transform("max")
        # It is one too where all its methods are rare, if other rows show the unit and its own
        # prevalence does not say otherwise.
        is_method = measure == list(MEASURES).index("method_use_percent")
        prevalence = value.where(measure == list(MEASURES).index("cpr_percent"))
        is_fraction = prevalence.groupby(cells["population"]).transform("max") <= 1
        largest = largest.mask(is_method & ~is_fraction, value[is_method & is_unstated].max())
        cause = "{header} names no unit, and {value:g} could be in either. Call it {names}."
        _refuse(draft, cells[is_unstated & (value > 0) & (largest <= 1)], headings, cause)

    converted = np.where(factor == 1, value, np.round(value * factor, 12))
    for name in ("cpr_percent", "married_percent", "asfr_per_1000", "exposed_percent"):
        found = converted[measure == list(MEASURES).index(name)]
        if len(found) and 0 < found.max() <= 1:
            stored = MEASURES[name].unit
            other = name.replace(stored, list(CONVERSIONS[stored])[1])
            draft.warnings.append(
                f"{draft.name}: no {name} is above 1. If they are fractions, call them {other}."
            )
    optional = (
        {"standard_error": cells["standard_error"] * factor} if "standard_error" in cells else {}
    )
    result = cells.filter(["heading", "population", "row", "place", *TEXTS, "sample_size"]).assign(
        quantity=each([h.quantity for h in headings]).astype(np.int32),
        value=converted,
        rounding_error=cells["rounding_error"] * factor,
        is_small_sample=cells["is_bracketed"],
        **optional,
    )
    return result[~np.isnan(factor)]
