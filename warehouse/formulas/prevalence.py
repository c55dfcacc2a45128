"""Cc turned around. Protection is prevalence, in percent, times effectiveness."""

from typing import Any, TypeVar

# A number, or an array of them.
T = TypeVar("T", bound=Any)


def protection_for(ratio: T, cc: T, sterility_adjustment: T) -> T:
    """The protection that multiplies the TFR by `ratio`."""
    protection: T = 100 * (1 - cc * ratio) / sterility_adjustment
    return protection


def ratio_from(protection: float, cc: float, sterility_adjustment: float) -> float:
    """The inverse of `protection_for`, which is a straight line."""
    with_no_births = protection_for(0.0, cc, sterility_adjustment)
    now = protection_for(1.0, cc, sterility_adjustment)
    return (with_no_births - protection) / (with_no_births - now)
