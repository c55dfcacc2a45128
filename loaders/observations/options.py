"""What a user can state about the files of one load."""

from dataclasses import dataclass
from typing import Literal, get_args

from loaders.errors import BadValue

DurationEstimator = Literal["dhs", "haq"]
AbortionEstimator = Literal["induced", "haq", "rabbi"]


@dataclass(frozen=True)
class Options:
    country: str = ""
    survey: str = ""
    encoding: str = ""
    duration: DurationEstimator = "dhs"
    abortion: AbortionEstimator = "induced"

    def __post_init__(self) -> None:
        for given, kind in ((self.duration, DurationEstimator), (self.abortion, AbortionEstimator)):
            if given not in get_args(kind):
                raise BadValue(
                    f"The estimator is one of {', '.join(get_args(kind))}, not {given!r}."
                )
