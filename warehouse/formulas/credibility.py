"""What a trend may claim. Each rule takes numbers, or columns of them."""

from collections.abc import Mapping
from typing import Any

# Narrower than this, an interval comes from a fit with no residual.
_NO_WIDTH = 1e-6


def is_too_far(replacement_year: Any, last_year: Any, k: Mapping[str, float]) -> Any:
    return replacement_year - last_year > k["longest_replacement_years"]


def has_width(low: Any, high: Any) -> Any:
    return high - low > _NO_WIDTH
