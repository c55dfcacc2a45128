"""The TFR of one year: as surveyed, on its trend, and the step from the survey before."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import groupby

from warehouse.formulas.credibility import has_width


@dataclass(frozen=True)
class Point:
    source: str
    country_iso3: str
    country: str
    dimension: str
    subgroup: str
    year: int
    survey_id: str | None
    survey_label: str | None
    tfr_observed: float | None
    tfr_observed_se: float | None
    tfr_trend: float | None
    tfr_low: float | None
    tfr_high: float | None
    is_projected: bool | None
    from_year: int | None
    annual_change: float | None
    phase: str | None
    is_stall: bool | None
    is_significant: bool | None
    # These six are of the whole series.
    annual_rate: float | None
    r_squared: float | None
    replacement_year: float | None
    reason: str | None
    replacement_seen_year: int | None
    is_off_trend: bool
    population_id: int | None
    replacement_tfr: float
    # 'rise', or 'stall' for one that lasts.
    step: str | None

    @property
    def tfr(self) -> float:
        """Of a survey."""
        assert self.tfr_observed is not None
        return self.tfr_observed

    @property
    def label(self) -> str:
        return self.survey_label or str(self.year)

    @property
    def interval(self) -> tuple[float, float] | None:
        """Of the trend. A fit with no residual has none."""
        low, high = self.tfr_low, self.tfr_high
        return (
            (low, high) if low is not None and high is not None and has_width(low, high) else None
        )


def surveys(points: Sequence[Point]) -> list[Point]:
    return [point for point in points if point.survey_id]


def series(points: Sequence[Point]) -> list[list[Point]]:
    """Each subgroup's surveys."""
    return [list(own) for _, own in groupby(surveys(points), lambda point: point.subgroup)]
