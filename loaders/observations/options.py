"""What a user can state about the files of one load."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import ClassVar, Literal, get_args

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
    # What a sheet's own headers and cells mean, and the measure of one that names none.
    mapping: Mapping[str, str] = field(default_factory=dict)
    measure: str = ""
    # Trust that a women's file is the whole survey, though an age or a place is absent.
    complete: bool = False
    # All the files of the load, since a MICS survey is two.
    files: tuple[Path, ...] = ()
    # As a spreadsheet numbers it. 0 leaves it to be found.
    header_row: int = 0
    # The command's other options, for advice that can be pasted. None if it was given a DataFrame.
    other_words: tuple[str, ...] | None = ()

    def __post_init__(self) -> None:
        for given, kind in ((self.duration, DurationEstimator), (self.abortion, AbortionEstimator)):
            if given not in get_args(kind):
                raise BadValue(
                    f"The estimator is one of {', '.join(get_args(kind))}, not {given!r}."
                )


@dataclass(frozen=True)
class Suggestion:
    """Options that may let a refused file load. They are tried before they are advised."""

    # What only the user can fill in.
    COUNTRY: ClassVar[str] = "COUNTRY"
    SURVEY: ClassVar[str] = "YEAR"

    mapping: Mapping[str, str] = field(default_factory=dict)
    country: str = ""
    survey: str = ""
    measure: str = ""

    def __or__(self, other: "Suggestion") -> "Suggestion":
        """Where both have an answer, the first one's stands."""
        mapping = {
            **self.mapping,
            **{k: v for k, v in other.mapping.items() if k not in self.mapping},
        }
        country, survey = self.country or other.country, self.survey or other.survey
        return Suggestion(mapping, country, survey, self.measure or other.measure)

    def words(self) -> list[str]:
        """As the options of a command."""
        pairs = [
            ("--country", self.country),
            ("--survey", self.survey),
            ("--measure", self.measure),
        ]
        pairs += [("--map", f"{old}={new}") for old, new in self.mapping.items()]
        return [word for flag, value in pairs if value for word in (flag, value)]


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
