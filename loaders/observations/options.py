"""What a user can state about the files of one load."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Literal, get_args

from loaders.errors import BadValue, quoted

DurationEstimator = Literal["dhs", "haq"]
AbortionEstimator = Literal["induced", "haq", "rabbi"]


@dataclass(frozen=True)
class Options:
    country: str = ""
    survey: str = ""
    encoding: str = ""
    duration: DurationEstimator = "dhs"
    abortion: AbortionEstimator = "induced"
    # What a sheet's own headers mean, and the measure of one that names none.
    mapping: Mapping[str, str] = field(default_factory=dict)
    measure: str = ""
    # Trust that a women's file is the whole survey, though an age or a place is absent.
    complete: bool = False
    # All the files of the load, since a MICS survey is two.
    files: tuple[Path, ...] = ()

    def __post_init__(self) -> None:
        for given, kind in ((self.duration, DurationEstimator), (self.abortion, AbortionEstimator)):
            if given not in get_args(kind):
                raise BadValue(
                    f"The estimator is one of {', '.join(get_args(kind))}, not {given!r}."
                )


def parse_mapping(given: Mapping[str, str] | Iterable[str]) -> dict[str, str]:
    """Read a mapping of headers to meanings, or texts like 'ppi=insusceptibility_mean_months'."""
    mapping = {}
    for text in (f"{k}={v}" for k, v in given.items()) if isinstance(given, Mapping) else given:
        header, _, meaning = (part.strip() for part in text.rpartition("="))
        if not header or not meaning:
            raise BadValue(f"{quoted(text)} is not a mapping. Write it like Births=tfr.")
        mapping[header] = meaning
    return mapping
