"""The long and wide input formats."""

import re
from collections import defaultdict
from collections.abc import Callable
from typing import TypeVar

import numpy as np
import pandas as pd

from loaders.cells.formats import Format
from loaders.cells.grid import Codes, Grid, distinct
from loaders.cells.numbers import MISSING, Number, parse_count, parse_number
from loaders.errors import BadValue, quoted, suggestion
from loaders.observations.batch import Draft
from loaders.observations.countries import find_country
from loaders.observations.names import fold, listed
from loaders.observations.options import Options
from loaders.observations.surveys import (
    DHS_ID,
    ESTIMATE,
    is_annual,
    parse_period,
    parse_survey_type,
)
from loaders.observations.units import Heading, in_stored_units
from loaders.observations.vocabulary import complete, parse_age, parse_contraceptive, parse_header
from loaders.sheets.layout import COLUMNS, Table, find_header, find_table

T = TypeVar("T")


class _Reader:
    """Parses each distinct cell, or combination of cells, once. A refused one gives None."""

    def __init__(self, table: Table, draft: Draft, options: Options) -> None:
        self.table, self.draft, self.options = table, draft, options

    def parse(
        self, parser: Callable[..., T], blame: str | int, *columns: Codes
    ) -> tuple[Codes, list[T | None]]:
        numbers, firsts = distinct(*columns)
        texts = self.table.grid.texts
        results: list[T | None] = []
        causes: dict[int, str] = {}
        for cells in zip(
            *([texts[c] for c in col[firsts].tolist()] for col in columns), strict=True
        ):
            try:
                results.append(parser(*cells))
            except BadValue as error:
                causes[len(results)] = str(error)
                results.append(None)
        place = self.table.place(self.draft, blame)
        for index in np.flatnonzero(np.isin(numbers, list(causes)))[:10_000]:
            self.draft.refuse([int(self.table.rows[index])], place, causes[numbers[index]])
        return numbers, results

    def ids(self, parser: Callable[..., int], blame: str | int, *columns: Codes) -> Codes:
        """The id that the parser gives each row, or -1."""
        numbers, results = self.parse(parser, blame, *columns)
        return np.array([-1 if r is None else r for r in results], np.int32)[numbers]

    def numbers(self, parser: Callable[[str], Number], column: int) -> pd.DataFrame:
        numbers, results = self.parse(parser, column, self.table.body[:, column])
        table = np.array([r or Number(np.nan) for r in results], float).reshape(len(results), -1)
        return pd.DataFrame(
            {
                name: table[:, i].astype(float if i < 2 else bool)[numbers]
                for i, name in enumerate(Number._fields)
            }
        )

    def _annual_series(self) -> set[tuple[str, str]]:
        """The cells of country and year that are part of a run of years, and so no survey."""
        table, years = self.table, defaultdict[str, dict[str, int]](dict)
        columns = [table.cells(name) for name in ("country", "survey", "survey_type")]
        for row in distinct(*columns)[1]:
            country, survey, stated = (table.grid.texts[column[row]] for column in columns)
            if not stated and re.fullmatch(r"\d{4}([.,]0+)?", survey):
                years[country][survey] = int(survey[:4])
        annual = [name for name, found in years.items() if is_annual(set(found.values()))]
        if annual:
            self.draft.warnings.append(
                f"{self.draft.name}: the figures run year by year for "
                f"{listed(name or self.options.country for name in annual)}, so they are stored as "
                "estimates. If they are surveys, add a column survey_type."
            )
        return {(country, year) for country in annual for year in years[country]}

    def populations(self) -> Codes:
        catalogue, options = self.draft.catalogue, self.options

        def check_country(country: str, survey: str) -> str:
            is_settled = DHS_ID.fullmatch((survey or options.survey).upper())
            return "" if is_settled else find_country(country or options.country)

        def survey_id(
            country: str, survey: str, label: str, year: str, iso3: str, stated: str
        ) -> str | None:
            is_annual_figure = (country, survey) in annual and not stated
            country, survey = country or options.country, survey or options.survey
            try:
                check_country(country, survey)
            except BadValue:  # Reported under the country; the survey may be wrong as well.
                parse_period(survey)
                return None
            survey_type = ESTIMATE if is_annual_figure else parse_survey_type(_or_blank(stated))
            found = catalogue.survey(country, survey, label, survey_type)
            if iso3 and find_country(iso3) != catalogue.country_of(found):
                raise BadValue(f"{quoted(iso3)} is not the code of {quoted(country)}.")
            if year and abs(parse_period(year).first - catalogue.surveys.by_id[found][2]) > 2:
                raise BadValue(f"{quoted(survey)} contradicts the year {year}.")
            return found

        def population(dimension: str, subgroup: str, parent: str, *survey: str) -> int:
            if (found := surveys[survey]) is None:
                return -1
            group = catalogue.population(found, _or_blank(dimension), _or_blank(subgroup))
            if _or_blank(parent):
                above = catalogue.population(found, group.dimension, parent).subgroup
                group = group._replace(parent=above, level=2)
            return self.draft.population(group)

        def remembered(*cells: str) -> str | None:
            surveys[cells] = None
            surveys[cells] = survey_id(*cells)
            return surveys[cells]

        surveys: dict[tuple[str, ...], str | None] = {}
        cells = self.table.cells
        survey_cells = [
            cells(name)
            for name in ("country", "survey", "survey_label", "year", "country_iso3", "survey_type")
        ]
        annual = self._annual_series()
        self.parse(check_country, "country", *survey_cells[:2])
        self.parse(remembered, "survey", *survey_cells)
        groups = map(cells, ("dimension", "subgroup", "parent"))
        return self.ids(population, "subgroup", *groups, *survey_cells)

    def quantities(self, column: int, headings: list[Heading]) -> Codes:
        """For each row, the position in `headings` of what its cell in `column` measures."""

        def heading(name: str, age: str, contraceptive: str) -> int:
            try:
                age, contraceptive = _age(age), _contraceptive(contraceptive)
            except BadValue:  # Reported under their own columns.
                parse_header(name)
                return -1
            if not name:
                raise BadValue("The measure is missing.")
            quantity, unit = parse_header(name)
            quantity = complete(quantity, age, contraceptive)
            headings.append(Heading(name, quantity.measure, unit, self.draft.quantity(quantity)))
            return len(headings) - 1

        table = self.table
        by = table.cells("age"), table.cells("contraceptive")
        if "measure" in table.named:
            return self.ids(heading, "measure", table.cells("measure"), *by)

        def wide(is_filled: str, age: str, contraceptive: str) -> int:
            return heading(table.header[column], age, contraceptive) if is_filled else -1

        return self.ids(wide, column, np.minimum(table.body[:, column], 1), *by)

    def value_columns(self) -> list[int]:
        """The columns that hold values. Any other that is not understood is refused."""
        table, columns = self.table, []
        is_long = "measure" in table.named or "value" in table.named
        for index, name in enumerate(table.header):
            if index in table.named.values() or not (name or table.body[:, index].any()):
                continue
            try:
                if index in table.note_columns or (not name and _counts_rows(table, index)):
                    continue
                if not name:
                    raise BadValue("This column has cells but no header.")
                if fold(name) in COLUMNS:
                    raise BadValue(f"There is more than one column for {COLUMNS[fold(name)]}.")
                if is_long:
                    hint = suggestion(fold(name), COLUMNS)
                    raise BadValue(f"{quoted(name)} is not a column of the long format.{hint}")
                parse_header(name)
                columns.append(index)
            except BadValue as error:
                is_told = "Did you" in str(error) or fold(name) in COLUMNS
                hint = "" if is_told else suggestion(fold(name), COLUMNS)
                self._refuse_header(index, f"{error}{hint}")
        if not is_long:
            for name in {"standard_error", "sample_size"} & set(table.named):
                if len(columns) > 1:
                    self._refuse_header(name, "Which measure is it for? Use the long format.")
            return columns
        lacking = {"measure", "value"} - set(table.named)
        for name in lacking:
            self._refuse_header(name, "The long format needs this column, and it is missing.")
        return [] if lacking else [table.named["value"]]

    def _refuse_header(self, column: str | int, cause: str) -> None:
        self.draft.refuse([self.table.header_row], self.table.place(self.draft, column), cause)


def _or_blank(text: str) -> str:
    return "" if text.casefold() in MISSING else text


def _age(text: str) -> str:
    return parse_age(_or_blank(text))


def _contraceptive(text: str) -> str:
    return parse_contraceptive(_or_blank(text))


def _standard_error(text: str) -> Number:
    number = parse_number(text)
    if number.value < 0:
        raise BadValue(f"{quoted(text)}: a standard error cannot be negative.")
    return number


def _counts_rows(table: Table, column: int) -> bool:
    """Whether this is the unnamed index that R and pandas write first."""
    return column == 0 and all(table.grid.texts[c].isdecimal() for c in np.unique(table.body[:, 0]))


def _read(grid: Grid, header_index: int, draft: Draft, options: Options) -> None:
    table = find_table(grid, header_index, draft)
    reader = _Reader(table, draft, options)
    columns = reader.value_columns()
    if not len(table.body):
        return
    shared = {"row": table.rows, "population": reader.populations()}
    reader.parse(_age, "age", table.cells("age"))
    reader.parse(_contraceptive, "contraceptive", table.cells("contraceptive"))
    notes = [table.body[:, index] for index in table.note_columns] or [table.cells("note")]
    shared["note"] = reader.ids(lambda *n: draft.text("; ".join(filter(None, n))), "note", *notes)
    shared["derivation"] = reader.ids(draft.text, "derivation", table.cells("derivation"))
    for name, parser in (("standard_error", _standard_error), ("sample_size", parse_count)):
        if name in table.named:
            shared[name] = reader.numbers(parser, table.named[name])["value"].to_numpy()

    headings: list[Heading] = []
    frames = []
    for column in columns:
        frame = reader.numbers(parse_number, column).assign(
            **shared,
            heading=reader.quantities(column, headings),
            place=np.int32(table.place(draft, column)),
        )
        is_missing = frame["value"].isna().to_numpy()
        is_marked = (table.body[:, column] != 0) | ("measure" in table.named)
        draft.skipped["missing values"] += int(np.count_nonzero(is_missing & is_marked))
        frames.append(frame[~is_missing & (frame["heading"] >= 0)])
    if frames and headings:
        draft.add_all(in_stored_units(pd.concat(frames, ignore_index=True), headings, draft))


FORMAT = Format("spreadsheet", find_header, _read)
