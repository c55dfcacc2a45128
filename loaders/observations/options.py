"""What a user can state about the files of one load."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Literal, get_args

from loaders.errors import BadValue, quoted
from loaders.observations.names import fold, shell_word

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


@dataclass(frozen=True)
class Suggestion:
    """Options that may let a refused file load. They are tried before they are advised."""

    mapping: Mapping[str, str] = field(default_factory=dict)
    country: str = ""
    measure: str = ""

    def __bool__(self) -> bool:
        return bool(self.mapping or self.country or self.measure)

    def __or__(self, other: "Suggestion") -> "Suggestion":
        mapping = {**self.mapping, **other.mapping}
        return Suggestion(mapping, self.country or other.country, self.measure or other.measure)

    def __str__(self) -> str:
        flags = [f"--map {shell_word(f'{old}={new}')}" for old, new in self.mapping.items()]
        given = {"--country": self.country, "--measure": self.measure}
        return " ".join([*flags, *(f"{flag} {shell_word(v)}" for flag, v in given.items() if v)])

    def beyond(self, options: Options) -> "Suggestion":
        """Without what was given already."""
        given = set(map(fold, options.mapping))
        return Suggestion(
            {old: new for old, new in self.mapping.items() if fold(old) not in given},
            "" if options.country else self.country,
            "" if options.measure else self.measure,
        )

    def added_to(self, options: Options) -> Options:
        both = Suggestion(options.mapping, options.country, options.measure) | self
        return replace(options, mapping=both.mapping, country=both.country, measure=both.measure)


class Doubt(BadValue):
    """A question to the user, with the likeliest answer."""

    def __init__(self, question: str, suggestion: Suggestion) -> None:
        super().__init__(question)
        self.suggestion = suggestion


def parse_mapping(given: Mapping[str, str] | Iterable[str]) -> dict[str, str]:
    """Read a mapping of headers to meanings, or texts like 'ppi=insusceptibility_mean_months'."""
    mapping = {}
    for text in (f"{k}={v}" for k, v in given.items()) if isinstance(given, Mapping) else given:
        header, _, meaning = (part.strip() for part in text.rpartition("="))
        if not header or not meaning:
            raise BadValue(f"{quoted(text)} is not a mapping. Write it like Births=tfr.")
        mapping[header] = meaning
    return mapping
