"""From a contraceptive's users to what they need in a year. It is arithmetic, and not FamPlan."""

from collections.abc import Mapping
from typing import Any

from warehouse.formulas.projection import STEP


def yearly_needs(users: float, next_users: float, factor: Mapping[str, Any]) -> dict[str, Any]:
    """`next_users` are five years later. `factor` is a row of `supply_factors`, or empty."""
    acceptors = commodities = couple_years = None
    if factor.get("measure") == "units_per_cyp":
        commodities, couple_years = users * factor["value"], users
    elif factor:
        # Growth, and those who stop or pass 49, of whom there are about users / years of use.
        acceptors = commodities = max(0, (next_users - users) / STEP + users / factor["value"])
        couple_years = commodities * factor["value"]
    return {
        "users": users,
        "acceptors": acceptors,
        "commodities": commodities,
        "unit": factor.get("unit"),
        "couple_years": couple_years,
    }
