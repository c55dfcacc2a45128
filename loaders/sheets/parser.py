"""Parse each figure's cells into an observation."""

import re
from collections import defaultdict
from collections.abc import Callable
from functools import lru_cache
from typing import TypeVar

import numpy as np
import pandas as pd

from loaders.cells.grid import Codes, distinct
from loaders.cells.numbers import MISSING, Number, parse_count, parse_number
from loaders.errors import BadValue, quoted
from loaders.observations.batch import Draft
from loaders.observations.countries import find_country, from_code, is_country, nearest_country
from loaders.observations.names import fold, listed
from loaders.observations.options import Doubt, Suggestion
from loaders.observations.surveys import (
    DHS_ID,
    ESTIMATE,
    is_annual,
    parse_period,
    parse_survey_type,
)
from loaders.observations.units import Heading, in_stored_units
from loaders.observations.vocabulary import (
    AGE_GROUPS,
    MEASURES,
    Quantity,
    complete,
    parse_age,
    parse_contraceptive,
    parse_header,
)
from loaders.sheets import marriage
from loaders.sheets.figures import Figures
from loaders.sheets.layout import Role
from loaders.sheets.unknown_columns import ask

T = TypeVar("T")
_SURVEY_ROLES = (
    Role.COUNTRY,
    Role.SURVEY,
    Role.SURVEY_LABEL,
    Role.YEAR,
    Role.COUNTRY_ISO3,
    Role.SURVEY_TYPE,
)


def _is_code_of(code: str, iso3: str) -> bool:
    return iso3 == (find_country(code) if is_country(code) else from_code(code))


@lru_cache(1_000)
def _or_blank(text: str) -> str:
    return "" if text.casefold() in MISSING else text


def _age(text: str) -> str:
    return parse_age(_or_blank(text))


def _contraceptive(text: str) -> str:
    try:
        return parse_contraceptive(_or_blank(text))
    except BadValue as error:  # A method that is not itemised counts as other use.
        raise ask(text, str(error), Role.SKIP) from None


def _evidence(text: str) -> str:
    word = fold(_or_blank(text))
    if word not in ("", "measured", "derived", "estimate"):
        raise BadValue(
            f"The evidence is measured, derived or estimate, not {quoted(text)}. If the column "
            "is free text, add --map evidence=note."
        )
    return word


def _value(text: str) -> Number:
    try:
        return parse_number(text)
    except BadValue as error:  # A word may mark a missing value.
        raise ask(text, str(error), "" if re.search(r"\d", text) else Role.SKIP) from None


def _standard_error(text: str) -> Number:
    number = parse_number(text)
    if number.value < 0:
        raise BadValue(f"{quoted(text)}: a standard error cannot be negative.")
    return number


def _check_country(country: str, survey: str) -> str:
    try:
        return "" if DHS_ID.fullmatch(survey.upper()) else find_country(country)
    except BadValue as error:
        raise ask(country, str(error), nearest_country(country)) from None


class _Parser:
    """Parses each distinct cell, or combination of cells, once. A refused one gives None."""

    def __init__(self, figures: Figures, draft: Draft) -> None:
        self.figures, self.draft = figures, draft

    def parse(
        self, parser: Callable[..., T], blame: Role, *columns: Codes
    ) -> tuple[Codes, list[T | None]]:
        numbers, firsts = distinct(*columns)
        texts = self.figures.texts
        results: list[T | None] = []
        causes: dict[int, BadValue] = {}
        for cells in zip(
            *([texts[c] for c in col[firsts].tolist()] for col in columns), strict=True
        ):
            try:
                results.append(parser(*cells))
            except BadValue as error:
                causes[len(results)] = error
                results.append(None)
        if causes:
            rows, places = self.figures.rows, self.figures.places(self.draft, blame)
            for index in np.flatnonzero(np.isin(numbers, list(causes)))[:10_000]:
                self.draft.ask([int(rows[index])], int(places[index]), causes[numbers[index]])
        return numbers, results

    def ids(self, parser: Callable[..., int], blame: Role, *columns: Codes) -> Codes:
        """The id that the parser gives each figure, or -1."""
        numbers, results = self.parse(parser, blame, *columns)
        return np.array([-1 if r is None else r for r in results], np.int32)[numbers]

    def texts(self, parser: Callable[[str], str], role: Role) -> Codes:
        """Each figure's cell of a role, as an id among the draft's texts."""
        return self.ids(lambda cell: self.draft.text(parser(cell)), role, self.figures.cells(role))

    def numbers(self, parser: Callable[[str], Number], role: Role) -> pd.DataFrame:
        numbers, results = self.parse(parser, role, self.figures.cells(role))
        table = np.array([r or Number(np.nan) for r in results], float).reshape(len(results), -1)
        return pd.DataFrame(
            {
                name: table[:, i].astype(float if i < 2 else bool)[numbers]
                for i, name in enumerate(Number._fields)
            }
        )

    def _annual_series(self) -> set[tuple[str, str]]:
        """The cells of country and year that are part of a run of years, and so no survey."""
        years = defaultdict[str, dict[str, int]](dict)
        columns = [
            self.figures.cells(role) for role in (Role.COUNTRY, Role.SURVEY, Role.SURVEY_TYPE)
        ]
        texts, firsts = self.figures.texts, distinct(*columns)[1]
        for country, survey, stated in zip(*(c[firsts].tolist() for c in columns), strict=True):
            if not stated and re.fullmatch(r"[0-9]{4}([.,]0+| \[YR\d{4}\])?", texts[survey], re.I):
                years[texts[country]][texts[survey]] = int(texts[survey][:4])
        annual = [name for name, found in years.items() if is_annual(set(found.values()))]
        if annual:
            self.draft.warnings.append(
                f"{self.draft.name}: the figures run year by year, or into the future, for "
                f"{listed(annual)}, so they are stored as estimates. If they are surveys, add a "
                "column survey_type."
            )
        return {(country, year) for country in annual for year in years[country]}

    def populations(self) -> Codes:
        catalogue, annual = self.draft.catalogue, self._annual_series()
        surveys: dict[tuple[str, ...], str | None] = {}

        def survey_id(
            country: str, survey: str, label: str, year: str, iso3: str, stated: str
        ) -> str | None:
            try:
                _check_country(country, survey)
            except BadValue:  # Reported under the country; the survey may be wrong as well.
                parse_period(survey)
                return None
            is_annual_figure = (country, survey) in annual and not stated
            survey_type = ESTIMATE if is_annual_figure else parse_survey_type(_or_blank(stated))
            found = catalogue.survey(country, survey, label, survey_type)
            if iso3 and not _is_code_of(iso3, catalogue.country_of(found)):
                raise BadValue(f"The row's code, {quoted(iso3)}, is not that of {quoted(country)}.")
            if year and abs(parse_period(year).first - catalogue.surveys.by_id[found][2]) > 2:
                raise BadValue(f"{quoted(survey)} contradicts the year {year}.")
            return found

        def remembered(*cells: str) -> str | None:
            surveys[cells] = None
            surveys[cells] = survey_id(*cells)
            return surveys[cells]

        def population(dimension: str, subgroup: str, parent: str, *survey: str) -> int:
            if (found := surveys[survey]) is None:
                return -1
            try:
                group = catalogue.population(found, _or_blank(dimension), _or_blank(subgroup))
            except BadValue as error:
                names = [column.name for column in self.figures.layout.having(Role.SUBGROUP)]
                answer = dict.fromkeys(names[:1], "region") if not dimension else {}
                raise Doubt(str(error), Suggestion(answer)) from None
            if _or_blank(parent):
                above = catalogue.population(found, group.dimension, parent).subgroup
                group = group._replace(parent=above, level=2)
            return self.draft.population(group)

        cells = list(map(self.figures.cells, _SURVEY_ROLES))
        self.parse(_check_country, Role.COUNTRY, *cells[:2])
        is_by_year = not self.figures.layout.having(Role.SURVEY)
        self.parse(remembered, Role.YEAR if is_by_year else Role.SURVEY, *cells)
        groups = map(self.figures.cells, (Role.DIMENSION, Role.SUBGROUP, Role.PARENT))
        return self.ids(population, Role.SUBGROUP, *groups, *cells)

    def headings(self) -> tuple[Codes, list[Heading]]:
        """What each figure measures, as a position in the list, or -1."""
        found: list[tuple[str, Quantity, str]] = []

        def heading(name: str, age: str, contraceptive: str) -> int:
            if not name:
                raise BadValue("The measure is missing.")
            quantity, unit = parse_header(marriage.as_measure(name))
            try:
                age, contraceptive = _age(age), _contraceptive(contraceptive)
            except BadValue:  # Reported under their own columns.
                return -1
            try:
                found.append((name, complete(quantity, age, contraceptive), unit))
            except BadValue as error:
                is_total = fold(name) == "fertility rate" and not age
                raise ask(name, str(error), "tfr" if is_total else "") from None
            return len(found) - 1

        ages, contraceptives = map(self.figures.cells, (Role.AGE, Role.CONTRACEPTIVE))
        self.parse(_age, Role.AGE, ages)
        self.parse(_contraceptive, Role.CONTRACEPTIVE, contraceptives)
        ids = self.ids(
            heading, Role.MEASURE, self.figures.cells(Role.MEASURE), ages, contraceptives
        )
        quantities = self._in_groups([quantity for _, quantity, _ in found])
        return ids, [
            Heading(name, quantity.measure, unit, self.draft.quantity(quantity))
            for (name, _, unit), quantity in zip(found, quantities, strict=True)
        ]

    def _in_groups(self, quantities: list[Quantity]) -> list[Quantity]:
        """Ages that are all multiples of five, such as 15, 20 and 25, start five-year groups."""
        stated = {
            meaning for cells in self.figures.layout.cells.values() for meaning in cells.values()
        }
        ages = defaultdict(set)
        for quantity in quantities:
            if quantity.age.isdecimal() and MEASURES[quantity.measure].by != "month":
                ages[quantity.measure].add(quantity.age)
        grouped = [
            measure
            for measure, own in ages.items()
            if len(own) > 1 and own.isdisjoint(stated) and all(int(age) % 5 == 0 for age in own)
        ]
        if grouped:
            self.draft.warnings.append(
                f"{self.draft.name}: the ages of {listed(grouped)} go in fives, so each is read as "
                "the start of a group: 15 as 15-19."
            )
        return [
            one._replace(age=f"{one.age}-{int(one.age) + 4}")
            if one.measure in grouped and one.age.isdecimal()
            else one
            for one in quantities
        ]


def _check_rates(frame: pd.DataFrame, draft: Draft) -> None:
    """Rates that add up to 100 would give a TFR of 0.5, which no country has had."""
    rates = frame[frame["quantity"].isin(draft.quantities_of("asfr_per_1000", AGE_GROUPS))]
    sums = (
        rates.drop_duplicates(["population", "quantity"])
        .groupby("population")["value"]
        .agg(["sum", "size"])
    )
    sums = sums[sums["size"] >= len(AGE_GROUPS) - 1]
    if len(sums) and sums["sum"].between(99, 101).all():
        cause = "The rates by age add up to 100, so they are shares of the TFR, and no rates."
        draft.refuse([int(rates["row"].iloc[0])], int(rates["place"].iloc[0]), cause)


def add_observations(figures: Figures, draft: Draft) -> None:
    parser, layout = _Parser(figures, draft), figures.layout
    frame = parser.numbers(_value, Role.VALUE)
    frame["row"], frame["place"] = figures.rows, figures.places(draft, Role.VALUE)
    frame["population"] = parser.populations()
    frame["heading"], headings = parser.headings()
    said = [*layout.having(Role.SURVEY_TITLE), *layout.having(Role.NOTE)]
    notes = [figures.beside(column.position) for column in said] or [figures.cells(Role.NOTE)]
    frame["note"] = parser.ids(lambda *n: draft.text("; ".join(filter(None, n))), Role.NOTE, *notes)
    for role, read in ((Role.EVIDENCE, _evidence), (Role.ESTIMATOR, fold), (Role.DERIVATION, str)):
        frame[role.value] = parser.texts(read, role)
    for role, parse in ((Role.STANDARD_ERROR, _standard_error), (Role.SAMPLE_SIZE, parse_count)):
        if role in figures.codes:
            frame[role.value] = parser.numbers(parse, role)["value"]
    is_missing = frame["value"].isna()
    draft.skipped["missing values"] += int(is_missing.sum())
    frame = frame[~is_missing & (frame["heading"] >= 0)].reset_index(drop=True)
    if len(frame):
        frame = marriage.with_unions_added(in_stored_units(frame, headings, draft), headings, draft)
        _check_rates(frame, draft)
        draft.add_all(frame.drop(columns="heading"))
