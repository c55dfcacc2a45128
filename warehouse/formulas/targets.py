"""The value of one lever that gives a target TFR, with every other index fixed."""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from warehouse.formulas.columns import Columns, Constants, Floats, can, first_reason, floats
from warehouse.formulas.prevalence import protection_for

# The columns of `int_indices` that `targets` reads.
INPUTS = [
    *("population_id", "method", "uses_prevalence", "uses_marriage_by_age", "uses_duration"),
    *("tfr_observed", "cm", "cc", "cpr_percent", "effectiveness", "sterility_adjustment"),
    *("duration_measure", "duration_months", "infecundability_months", "married_15_19_percent"),
    *("fertility_15_19", "tfr_from_schedule", "is_auto"),
]


class _Lever(NamedTuple):
    measure: ArrayLike
    age: str | None
    current: Floats
    required: Floats
    is_used: ArrayLike
    is_too_far: NDArray[np.bool_]
    limit: str


def breastfeeding_for(months: Floats, k: Constants) -> Floats:
    """The breastfeeding that gives some infecundability. NaN above the peak of the curve."""
    linear, quadratic = k["breastfeeding_linear"], k["breastfeeding_quadratic"]
    discriminant = linear**2 - 4 * quadratic * np.log(months / k["breastfeeding_scale"])
    return np.asarray((linear - np.sqrt(discriminant)) / (2 * quadratic))


def _levers(runs: Columns, k: Constants, ratio: Floats) -> Iterator[_Lever]:
    """`ratio` is the target over the observed TFR: the factor that one index must fall by."""
    uses_prevalence, uses_marriage = can(runs, "uses_prevalence"), can(runs, "uses_marriage_by_age")

    u, e = floats(runs, "cpr_percent"), floats(runs, "effectiveness")
    protection = protection_for(ratio, floats(runs, "cc"), floats(runs, "sterility_adjustment"))
    needed, limit = protection / e, "it would take more than 100% prevalence"
    yield _Lever("cpr_percent", None, u, needed, uses_prevalence, needed > 100, limit)
    needed, limit = protection / u, "it would take an effectiveness above 1"
    yield _Lever("effectiveness", None, e, needed, uses_prevalence, needed > 1, limit)

    duration = np.asarray(runs["duration_measure"], dtype=object)
    is_curve = (duration == "breastfeeding_median_months") | (
        duration == "breastfeeding_mean_months"
    )
    i, longest = floats(runs, "infecundability_months"), k["longest_infecundability_months"]
    months = (k["fecund_interval_months"] + i) / ratio - k["fecund_interval_months"]
    is_used = can(runs, "uses_duration")
    name = np.where(is_curve | ~is_used, "insusceptibility_mean_months", duration)
    limit = f"it would take more than {longest:g} months"
    # Months implied by the breastfeeding curve are not comparable with measured ones.
    is_implied = is_curve & ("is_auto" in runs and can(runs, "is_auto"))
    current = np.where(is_implied, np.nan, i)
    yield _Lever(name, None, current, months, is_used & ~is_implied, months > longest, limit)

    peak = k["breastfeeding_linear"] / (2 * k["breastfeeding_quadratic"])
    most = k["breastfeeding_scale"] * np.exp(k["breastfeeding_linear"] * peak / 2)
    yield _Lever(
        np.where(is_curve, duration, "breastfeeding_median_months"),
        None,
        np.where(is_curve, floats(runs, "duration_months"), np.nan),
        breastfeeding_for(months, k),
        is_curve & uses_prevalence,
        months > most,
        f"breastfeeding gives at most {most:.1f} months of infecundability, at {peak:.1f} months",
    )

    # Marital fertility is held, so births at 15-19 fall in proportion to marriage.
    married = np.where(uses_marriage, floats(runs, "married_15_19_percent"), np.nan)
    share = 5 * floats(runs, "fertility_15_19") / floats(runs, "tfr_from_schedule")
    share[np.isnan(floats(runs, "cm"))] = np.nan
    required = married * (1 - (1 - ratio) / share)
    limit = "ending all marriage at 15-19 would not be enough"
    yield _Lever(
        "married_percent", "15-19", married, required, uses_marriage, 1 - ratio > share, limit
    )


def targets(
    runs: Columns, k: Constants, target_tfr: float, key: str = "population_id"
) -> dict[str, NDArray[Any]]:
    """One row for each row of `int_indices` and each lever. No value comes without a reason."""
    tfr = floats(runs, "tfr_observed")
    blocks = []
    with np.errstate(divide="ignore", invalid="ignore"):
        for order, lever in enumerate(_levers(runs, k, target_tfr / tfr), 1):
            is_used, is_met = np.asarray(lever.is_used), tfr <= target_tfr
            reason = first_reason(
                [
                    (np.isnan(tfr), "There is no observed TFR."),
                    (is_met, "The target is already met."),
                    (~is_used, "This method does not use this lever."),
                    (lever.is_too_far, f"Out of reach: {lever.limit}."),
                    (np.isnan(lever.required), "An input is missing: see the table coverage."),
                ]
            )
            is_solved = np.equal(reason, np.array(None))
            is_known = is_solved | (is_used & ~is_met & lever.is_too_far)
            block: dict[str, Any] = {
                key: np.asarray(runs[key]),
                "method": np.asarray(runs["method"], dtype=object),
                "target_tfr": target_tfr,
                "tfr_observed": tfr,
                "lever": np.asarray(lever.measure, dtype=object),
                "age": np.array(lever.age, dtype=object),
                "lever_order": np.int32(order),
                "current_value": lever.current,
                "required_value": np.where(is_solved, lever.required, np.nan),
                "is_feasible": np.where(is_known, is_solved.astype(object), np.array(None)),
                "reason": reason,
            }
            blocks.append({name: np.broadcast_to(v, tfr.shape) for name, v in block.items()})
    return {name: np.stack([b[name] for b in blocks], axis=1).ravel() for name in blocks[0]}
