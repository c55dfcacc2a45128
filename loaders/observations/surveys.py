"""Give a survey one id, whether its file calls it 1993, 1994, 1993–94 or BD1994DHS."""

import re
from collections import defaultdict
from collections.abc import Collection
from datetime import date
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

from loaders.errors import BadValue, quoted
from loaders.observations.names import FOOTNOTE_MARK, fold

DHS_ID = re.compile(r"([A-Z]{2})(\d{4})([A-Z]{3})")
ESTIMATE = "estimate"
# Surveys of malaria and of AIDS, which measure fertility in passing.
MINOR_TYPES = ("MIS", "AIS")
_DHS_TYPES = ("DHS", *MINOR_TYPES)
_PERIOD = re.compile(
    r"(?:([A-Z]{3,8}|NS) ?)?(\d{4})(?:[.,]0+)?(?: ?[-‐‑‒–—−/] ?(\d{4}|\d{2}))?"
    r"(?: ?\(?([A-Z]{3,8}|NS)\)?)?"
)
# What a survey's name says of its type. The first that fits decides.
_TITLES = {
    "MIS": r"malaria|paludisme|\bmis\b",
    "AIS": r"aids indicator|\bais\b",
    "DHS": r"demographic (and )?health survey|demographique et de sante|\bdhs\b",
    "MICS": r"multiple indicator cluster|\bmics\d?\b",
    "CENSUS": r"\bcensus\b",
}
# No fieldwork touches this many calendar years, and no country surveys in this many in a row
# without naming its surveys.
_YEARS_OF_A_PERIOD = 5
_YEARS_OF_A_SERIES = 3
# Where the UN's projections end.
_LAST_YEAR = 2101


class Period(NamedTuple):
    """The years of fieldwork, and the type of survey if it was stated."""

    first: int
    last: int
    survey_type: str = ""

    @property
    def label(self) -> str:
        return f"{self.first}" if self.first == self.last else f"{self.first}-{self.last % 100:02}"

    @property
    def is_projected(self) -> bool:
        """Fieldwork may run into next year. An estimate of years that have not ended is none."""
        return (self.last if self.survey_type == ESTIMATE else self.first) > date.today().year

    def holds(self, other: "Period") -> bool:
        return self.first <= other.first and other.last <= self.last

    def overlaps(self, other: "Period") -> bool:
        return self.first <= other.last and other.first <= self.last

    def provisional_id(self, iso3: str) -> str:
        """For a survey whose DHS id is not known, or that has none."""
        return f"{iso3}{self.first}{'' if self.survey_type == 'DHS' else self.survey_type}"


class Survey(NamedTuple):
    survey_id: str
    country_iso3: str
    survey_year: int
    survey_label: str
    # DHS, MICS, estimate and so on, or '' where only the years are known.
    survey_type: str = ""
    # A DHS id that was made from '2011 DHS'. The real one may have the other year of fieldwork.
    is_id_guessed: bool = False

    @property
    def period(self) -> Period:
        first, last, _ = parse_period(self.survey_label)
        return Period(first, last, self.survey_type)


def new_survey(period: Period, iso3: str, dhs_code: str | None) -> Survey:
    """All that some years and a type tell."""
    first, last, stated = period
    if dhs_code and stated in _DHS_TYPES and first == last:
        return Survey(f"{dhs_code}{first}{stated}", iso3, first, period.label, stated, True)
    return Survey(period.provisional_id(iso3), iso3, first, period.label, stated)


@lru_cache(10_000)
def parse_period(text: str) -> Period:
    # DataBank writes a year as 2019 [YR2019].
    plain = re.sub(r"^(?:(\d{4}) \[YR\1\]|YR(\d{4}))$", r"\1\2", text, flags=re.IGNORECASE)
    match = _PERIOD.fullmatch(FOOTNOTE_MARK.sub("", plain).upper())
    if not text:
        raise BadValue("The survey is missing.")
    if re.match(r"\d{4}-\d\d-\d\d|[A-Za-z]{3}-\d\d$", text):
        raise BadValue(
            f"{quoted(text)} is a date. Spreadsheets turn a label such as 2011-12 into one: "
            "format the column as text and type it again."
        )
    if match:
        first = last = int(match[2])
        if match[3]:
            last = int(match[3]) if len(match[3]) == 4 else first + (int(match[3]) - first) % 100
        if 1800 <= first <= last <= min(first + 10, _LAST_YEAR):
            return Period(first, last, parse_survey_type(match[4] or match[1] or ""))
    raise BadValue(
        f"{quoted(text)} is not a survey. Give a year, a label such as 1993-94, or a DHS id."
    )


@lru_cache(1_000)
def parse_survey_type(text: str) -> str:
    """'survey' says only that the figures are no estimate."""
    word = text.upper()
    if re.fullmatch(r"EST(IMATE[SD]?)?|MODELL?ED", word):
        return ESTIMATE
    if not re.fullmatch(r"([A-Z]{3,8}|NS)?", word):
        raise BadValue(f"{quoted(text)} is no type of survey, such as DHS, MICS or estimate.")
    return "DHS" if word.endswith("DHS") else "" if word == "SURVEY" else word


def survey_in_title(title: str) -> tuple[str, str]:
    """The years and the type that a survey's name gives. Either may be ''."""
    years = re.search(r"\b(19|20)[0-9]{2}( ?[-–/] ?[0-9]{2,4})?\b", title)
    kinds = (kind for kind, words in _TITLES.items() if re.search(words, fold(title)))
    return years[0] if years else "", next(kinds, "")


def is_annual(years: Collection[int]) -> bool:
    """Whether figures that are named by nothing but these years are a model's series.

    They are if they run year by year, or in even steps into the future.
    """
    steps = {later - earlier for earlier, later in pairwise(sorted(years))}
    if len(years) > _YEARS_OF_A_SERIES and len(steps) == 1 and max(years) > date.today().year:
        return True
    return any(all(year + n in years for n in range(_YEARS_OF_A_SERIES)) for year in years)


class Surveys:
    """The surveys that one file has named so far. `identity` matches them with other files'.

    A label does not tell the year in a DHS id (1993-94 is BD1994DHS, 2017-18 is BD2017DHS). So a
    survey gets a provisional id like BEN2011, until `settled` finds its DHS id in the same file.
    """

    def __init__(self) -> None:
        self.by_id: dict[str, Survey] = {}
        self._by_country: dict[str, dict[str, Survey]] = defaultdict(dict)
        self._apart: set[str] = set()

    def keep(self, survey: Survey) -> str:
        """A survey that is known already only gains the rest of its years of fieldwork."""
        known = self.by_id.get(survey.survey_id)
        if known and known.is_id_guessed and not survey.is_id_guessed:
            known = self.by_id[survey.survey_id] = known._replace(is_id_guessed=False)
        if known and ("-" in known.survey_label or not survey.period.holds(known.period)):
            return known.survey_id
        if known:
            survey = known._replace(survey_label=survey.survey_label)
        self.by_id[survey.survey_id] = survey
        # Lookup by year must not find an estimate, or a second survey such as KEN2014PMA_2.
        if survey.survey_type != ESTIMATE and "_" not in survey.survey_id:
            self._by_country[survey.country_iso3][survey.survey_id] = survey
        return survey.survey_id

    def keep_apart(self, survey: Survey) -> str:
        """For a list in which every row is another survey."""
        self.by_id[survey.survey_id] = survey
        self._apart.add(survey.survey_id)
        return survey.survey_id

    def _named_by(self, period: Period, iso3: str) -> list[Survey]:
        """The surveys whose fieldwork these years can mean, likeliest first."""
        found = [
            survey
            for survey in self._by_country[iso3].values()
            if period.survey_type in ("", survey.survey_type or "DHS")
            and (period.holds(survey.period) or survey.period.holds(period))
        ]
        return sorted(
            found,
            key=lambda survey: (
                survey.survey_type not in ("", "DHS"),
                not DHS_ID.fullmatch(survey.survey_id),
                survey.survey_label != period.label,
                survey.survey_year != period.first,
                survey.survey_id,
            ),
        )

    def settled(self, survey: Survey) -> str:
        """The DHS id of a survey with a provisional one, if it is known by now."""
        is_apart = survey.survey_type == ESTIMATE or "_" in survey.survey_id
        if DHS_ID.fullmatch(survey.survey_id) or is_apart or survey.survey_id in self._apart:
            return survey.survey_id
        period = survey.period._replace(survey_type=survey.survey_type or "DHS")
        ids = (found.survey_id for found in self._named_by(period, survey.country_iso3))
        return next(filter(DHS_ID.fullmatch, ids), survey.survey_id)

    def with_period(self, period: Period, iso3: str, dhs_code: str | None) -> str:
        """The id of the survey or estimate of these years, which is new if none fits."""
        first, last, stated = period
        candidates = [] if stated == ESTIMATE else self._named_by(period, iso3)
        is_long = not stated and last - first + 1 >= _YEARS_OF_A_PERIOD
        if stated == ESTIMATE or (
            is_long and period.label not in (s.survey_label for s in candidates)
        ):
            estimate = f"{iso3}{period.label}EST", iso3, (first + last) // 2, period.label
            return self.keep(Survey(*estimate, ESTIMATE))
        survey = new_survey(period, iso3, dhs_code)
        is_id_known = bool(candidates and DHS_ID.fullmatch(candidates[0].survey_id))
        if is_id_known or (candidates and not survey.is_id_guessed):
            survey = candidates[0]._replace(survey_label=period.label)
        return self.keep(survey)
