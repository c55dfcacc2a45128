"""Give each survey one id, whether a file calls it 1994, 1993–94 or BD1994DHS."""

import re
from collections import defaultdict
from collections.abc import Iterable
from typing import NamedTuple

from loaders.errors import BadValue, quoted
from loaders.observations.names import FOOTNOTE_MARK

DHS_ID = re.compile(r"([A-Z]{2})(\d{4})([A-Z]{3})")
_PERIOD = re.compile(
    r"(?:([A-Z]{3,6}) ?)?(\d{4})(?:[.,]0+)?(?: ?[-‐‑‒–—−/] ?(\d{4}|\d{2}))?(?: ?([A-Z]{3,6}))?"
)
_DHS_TYPES = ("DHS", "MIS", "AIS")


class Survey(NamedTuple):
    survey_id: str
    country_iso3: str
    survey_year: int
    survey_label: str

    @property
    def survey_type(self) -> str:
        """DHS, MIS and so on, or '' where only the years are known."""
        return self.survey_id.rpartition(str(self.survey_year))[2]


class Period(NamedTuple):
    """The years of fieldwork, and the type of survey if it was stated."""

    first: int
    last: int
    survey_type: str = ""

    @property
    def label(self) -> str:
        return f"{self.first}" if self.first == self.last else f"{self.first}-{self.last % 100:02}"


def parse_period(text: str) -> Period:
    match = _PERIOD.fullmatch(FOOTNOTE_MARK.sub("", text).upper())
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
        stated = match[4] or match[1] or ""
        if 1800 <= first <= last <= min(first + 10, 2100):
            return Period(first, last, "DHS" if stated.endswith("DHS") else stated)
    raise BadValue(
        f"{quoted(text)} is not a survey. Give a year, a label such as 1993-94, or a DHS id."
    )


def _closeness(period: Period, survey: Survey) -> int:
    """2 if the labels agree, 1 if the years leave no doubt, else 0."""
    if period.survey_type and survey.survey_type and period.survey_type != survey.survey_type:
        return 0
    if (
        period.survey_type or survey.survey_type or "DHS"
    ) not in _DHS_TYPES and period.survey_type != survey.survey_type:
        return 0
    if period.label == survey.survey_label:
        return 2
    one_is_a_year = period.first == period.last or "-" not in survey.survey_label
    return int(one_is_a_year and period.first <= survey.survey_year <= period.last)


class Surveys:
    """The surveys known so far.

    A label does not tell the year in a DHS id (1993-94 is BD1994DHS, 2017-18 is BD2017DHS). So an
    unknown survey gets an id like BEN2011, and `renamed` records the DHS id once that is seen.
    """

    def __init__(self, known: Iterable[Survey]) -> None:
        self.by_id: dict[str, Survey] = {}
        self.renamed: dict[str, str] = {}
        self._by_country: dict[str, dict[str, Survey]] = defaultdict(dict)
        for survey in known:
            self._keep(survey)

    def _keep(self, survey: Survey) -> str:
        self.by_id[survey.survey_id] = survey
        self._by_country[survey.country_iso3][survey.survey_id] = survey
        return survey.survey_id

    def with_id(self, survey_id: str, iso3: str, label: str = "") -> str:
        """Take note of a DHS id."""
        year = int(survey_id[2:6])
        if survey_id in self.by_id and not label:
            return survey_id
        period = parse_period(label or str(year))
        survey = Survey(survey_id, iso3, year, period.label)
        if survey_id not in self.by_id:
            rivals = [
                (
                    _closeness(
                        parse_period(s.survey_label)._replace(survey_type=s.survey_type), survey
                    ),
                    s,
                )
                for s in self._by_country[iso3].values()
                if not DHS_ID.fullmatch(s.survey_id)
                and (s.survey_type or "DHS") == survey.survey_type
            ]
            closeness, earlier = max(rivals, default=(0, survey))
            if closeness:
                self.renamed[earlier.survey_id] = survey_id
                del self._by_country[iso3][earlier.survey_id]
                survey = survey._replace(survey_label=period.label if label else earlier[3])
        elif period.first == period.last:
            return survey_id
        return self._keep(survey)

    def with_period(self, period: Period, iso3: str, dhs_code: str | None) -> str:
        """The id of the survey of these years, which is new if none fits."""
        fits = [
            (closeness, survey.survey_type == "DHS", survey.survey_id)
            for survey in self._by_country[iso3].values()
            if (closeness := _closeness(period, survey))
            and (DHS_ID.fullmatch(survey.survey_id) or survey.survey_year == period.first)
            and (period.survey_type or survey.survey_type in ("", "DHS"))
        ]
        if fits and (DHS_ID.fullmatch(max(fits)[2]) or not period.survey_type):
            return max(fits)[2]
        if dhs_code and period.survey_type in _DHS_TYPES and period.first == period.last:
            return self.with_id(f"{dhs_code}{period.first}{period.survey_type}", iso3)
        suffix = "" if period.survey_type == "DHS" else period.survey_type
        survey = Survey(f"{iso3}{period.first}{suffix}", iso3, period.first, period.label)
        if survey.survey_id in self._by_country[iso3]:
            return survey.survey_id
        self.renamed.pop(survey.survey_id, None)
        return self._keep(survey)
