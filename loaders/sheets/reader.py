"""The long and wide input formats."""

import re
from collections import defaultdict
from collections.abc import Callable
from functools import lru_cache
from typing import TypeVar

import numpy as np
import pandas as pd

from loaders.cells.formats import Format
from loaders.cells.grid import Codes, Grid, distinct
from loaders.cells.numbers import MISSING, Number, parse_count, parse_number
from loaders.errors import BadValue, quoted
from loaders.observations.batch import Draft
from loaders.observations.countries import find_country, from_code, is_country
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
from loaders.sheets.columns import Columns, sort_columns
from loaders.sheets.header import find_header
from loaders.sheets.layout import Table, find_table
from loaders.sheets.reshape import melted, with_known_measures, with_subgroups
from loaders.sheets.rows import as_qualified, of_countries, with_all_ages

T = TypeVar("T")


def _is_code_of(code: str, iso3: str) -> bool:
    return iso3 == (find_country(code) if is_country(code) else from_code(code))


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
        places = np.broadcast_to(self.places(blame), numbers.shape)
        for index in np.flatnonzero(np.isin(numbers, list(causes)))[:10_000]:
            row, place = int(self.table.rows[index]), int(places[index])
            self.draft.refuse([row], place, causes[numbers[index]])
        return numbers, results

    def places(self, column: str | int) -> Codes | np.int32:
        """Where a column's cells stood in the sheet."""
        table = self.table
        if table.origins is None or column != table.named["value"]:
            return np.int32(table.place(self.draft, column))
        return table.origins

    def ids(self, parser: Callable[..., int], blame: str | int, *columns: Codes) -> Codes:
        """The id that the parser gives each row, or -1."""
        numbers, results = self.parse(parser, blame, *columns)
        return np.array([-1 if r is None else r for r in results], np.int32)[numbers]

    def texts(self, parser: Callable[[str], str], name: str) -> Codes:
        """Each row's cell of a named column, as an id among the draft's texts."""
        return self.ids(lambda cell: self.draft.text(parser(cell)), name, self.table.cells(name))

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
        texts, firsts = table.grid.texts, distinct(*columns)[1]
        bare_years = {
            code for code in np.unique(columns[1]) if re.fullmatch(r"\d{4}([.,]0+)?", texts[code])
        }
        for country, survey, stated in zip(*(c[firsts].tolist() for c in columns), strict=True):
            if not stated and survey in bare_years:
                years[texts[country]][texts[survey]] = int(texts[survey][:4])
        annual = [name for name, found in years.items() if is_annual(set(found.values()))]
        if annual:
            self.draft.warnings.append(
                f"{self.draft.name}: the figures run year by year, or into the future, for "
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
            if iso3 and not _is_code_of(iso3, catalogue.country_of(found)):
                raise BadValue(f"The row's code, {quoted(iso3)}, is not that of {quoted(country)}.")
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


@lru_cache(1_000)
def _or_blank(text: str) -> str:
    return "" if text.casefold() in MISSING else text


def _age(text: str) -> str:
    return parse_age(_or_blank(text))


def _contraceptive(text: str) -> str:
    return parse_contraceptive(_or_blank(text))


def _evidence(text: str) -> str:
    word = fold(_or_blank(text))
    if word not in ("", "measured", "derived", "estimate"):
        raise BadValue(
            f"The evidence is measured, derived or estimate, not {quoted(text)}. If the column "
            "is free text, add --map evidence=note."
        )
    return word


def _standard_error(text: str) -> Number:
    number = parse_number(text)
    if number.value < 0:
        raise BadValue(f"{quoted(text)}: a standard error cannot be negative.")
    return number


def _in_long_or_wide_format(
    table: Table, columns: Columns, draft: Draft, options: Options
) -> Table | None:
    if columns.across:
        try:
            if columns.measures or "value" in table.named:
                raise BadValue(
                    "Years or ages head some columns, and measures others. Skip one kind."
                )
            return melted(table, columns, draft, options)
        except BadValue as error:
            table.refuse_header(draft, next(iter(columns.across)), error)
            return None
    if options.measure and "value" in table.named and "measure" not in table.named:
        return table.having(measure=np.full(len(table.body), table.code(options.measure)))
    return table


def _plain(found: Table, draft: Draft, options: Options) -> tuple[Table, list[int]]:
    """The table in the long or the wide format, and its columns of values."""
    columns = sort_columns(found, draft, options)
    if (table := _in_long_or_wide_format(found, columns, draft, options)) is None:
        return found, []
    values = columns.measures
    if {"measure", "value"} & set(table.named):
        for name in {"measure", "value"} - set(table.named):
            table.refuse_header(
                draft, name, "The long format needs this column, and it is missing."
            )
            return table, []
        table, values = with_known_measures(table, draft, options), [table.named["value"]]
    if len(values) > 1 or len(columns.across) > 1:
        for name in {"standard_error", "sample_size"} & set(table.named):
            table.refuse_header(draft, name, "Which figure is it for? Use the long format.")
    if "unit" in table.named and "measure" not in table.named:
        table.refuse_header(
            draft, "unit", "Put the unit in each measure's header, or use the long format."
        )
    table = as_qualified(of_countries(table, values, draft), columns, values, draft)
    if columns.subgroups and len(table.body):
        table = with_subgroups(table, columns, draft, options)
    if columns.is_of_estimates and "survey_type" not in table.named:
        table = table.having(survey_type=np.full(len(table.body), table.code(ESTIMATE)))
    return with_all_ages(table, values, draft), values


def _read(grid: Grid, header_index: int, draft: Draft, options: Options) -> None:
    table = find_table(grid, header_index, draft, options)
    spelled = set(map(fold, grid.texts)) if options.mapping else set()
    for header in options.mapping:
        if fold(header) not in spelled:
            draft.warnings.append(f"{draft.name} has no {quoted(header)}, which --map names.")
    table, columns = _plain(table, draft, options)
    reader = _Reader(table, draft, options)
    if not len(table.body) or not columns:
        return
    shared = {"row": table.rows, "population": reader.populations()}
    reader.parse(_age, "age", table.cells("age"))
    reader.parse(_contraceptive, "contraceptive", table.cells("contraceptive"))
    notes = [table.body[:, index] for index in table.note_columns] or [table.cells("note")]
    shared["note"] = reader.ids(lambda *n: draft.text("; ".join(filter(None, n))), "note", *notes)
    for name, read in (("evidence", _evidence), ("estimator", fold), ("derivation", str)):
        shared[name] = reader.texts(read, name)
    for name, parser in (("standard_error", _standard_error), ("sample_size", parse_count)):
        if name in table.named:
            shared[name] = reader.numbers(parser, table.named[name])["value"].to_numpy()

    headings: list[Heading] = []
    frames = []
    for column in columns:
        frame = reader.numbers(parse_number, column).assign(
            **shared,
            heading=reader.quantities(column, headings),
            place=reader.places(column),
        )
        is_missing = frame["value"].isna().to_numpy()
        is_marked = (table.body[:, column] != 0) | ("measure" in table.named)
        draft.skipped["missing values"] += int(np.count_nonzero(is_missing & is_marked))
        frames.append(frame[~is_missing & (frame["heading"] >= 0)])
    if frames and headings:
        draft.add_all(in_stored_units(pd.concat(frames, ignore_index=True), headings, draft))


FORMAT = Format("spreadsheet", find_header, _read, is_hand_made=True)
