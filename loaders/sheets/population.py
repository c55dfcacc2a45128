"""A sheet of population figures, long or wide, which is told by its column `sex`."""

import math
import re
from collections.abc import Callable
from functools import cache, partial
from typing import TypeVar

from loaders.cells.formats import Format, positions
from loaders.cells.grid import Grid
from loaders.cells.numbers import decimal_mark, parse_large, parse_number
from loaders.errors import BadValue, quoted, suggestion
from loaders.observations.batch import Draft
from loaders.observations.countries import find_country
from loaders.observations.names import fold
from loaders.observations.options import Options
from loaders.observations.plan_figures import (
    COUNTS,
    PLAN_MEASURES,
    PlanFigure,
    find_measure,
    parse_ages,
    parse_sex,
)
from loaders.observations.vocabulary import MEASURES
from loaders.sheets.header import named
from loaders.sheets.layout import Role
from loaders.sheets.mapping import Statements
from loaders.sheets.meanings import is_measure

T = TypeVar("T")
_LARGE = (*COUNTS, "person_years_lived", "life_table_radix")
_FIGURE = re.compile(r"[\d.,]+")
_OF_WOMEN = ("tfr", "asfr_per_1000", "fertility_share_percent")


def _roles(header: list[str]) -> dict[str, int]:
    roles = named(header)
    for role, stand_in in ((Role.SURVEY, Role.YEAR), (Role.COUNTRY, Role.COUNTRY_ISO3)):
        if role not in roles and stand_in in roles:
            roles[role] = roles.pop(stand_in)
    return {role.value: at for role, at in roles.items()} | positions(header, sex={"sex", "gender"})


def _row(grid: Grid, index: int, statements: Statements) -> list[str]:
    """With the user's meanings. A figure has none."""
    row = grid.row(index)
    return [text if _FIGURE.fullmatch(text) else statements.take(text) or text for text in row]


def _find_header(grid: Grid, options: Options) -> int | None:
    statements = Statements(grid, options.mapping)
    for index in range(len(grid.top_rows())):
        if options.header_row not in (0, grid.row_numbers[index]):
            continue
        at = _roles(header := _row(grid, index, statements))
        if "sex" not in at or "survey" not in at:
            continue
        names = {*header, options.measure}
        if "measure" in at:
            names = {grid.texts[code] for code in set(grid.codes[index + 1 :, at["measure"]])}
        ours = {found[0] for found in map(find_measure, names) if found}
        # A TFR alone may be a survey's, in a sheet that happens to name the sex.
        is_survey = fold(header[at["survey"]]) != "year" or "age" not in at
        is_survey = is_survey or any(is_measure(n) and not find_measure(n) for n in names if n)
        if ours - set(MEASURES) or (ours and not is_survey):
            return index
    return None


def _year(text: str) -> int:
    """A period of five years stands for its first."""
    match = re.fullmatch(r"(\d{4})(?:[.,]0+| ?[-–] ?(\d{4}))?", text)
    if not match or not 1800 <= int(match[1]) <= 2100:
        raise BadValue(f"{quoted(text)} is not a year from 1800 to 2100.")
    if match[2] and int(match[2]) - int(match[1]) not in (4, 5):
        raise BadValue(f"{quoted(text)} is not a period of five years.")
    return int(match[1])


def _measure(text: str) -> tuple[str, float]:
    if found := find_measure(text):
        return found
    hint = suggestion(text, [*PLAN_MEASURES, *(f"{name}_thousands" for name in COUNTS)])
    raise BadValue(f"{quoted(text)} is not a measure of a population sheet.{hint}")


def _value(measure: str, mark: str, text: str) -> float:
    if measure == "net_migration" and text.startswith("("):
        raise BadValue(f"{quoted(text)} may be negative or not. Write a minus sign, or none.")
    if measure in _LARGE:
        return parse_large(text, mark)
    number = parse_number(text)
    if number.is_percent and not measure.endswith("_percent"):
        raise BadValue(f"{measure} cannot be a percentage.")
    return number.value


def _read(grid: Grid, index: int, draft: Draft, options: Options) -> None:
    statements = Statements(grid, options.mapping)
    draft.mapped |= statements.keys
    at = _roles(header := _row(grid, index, statements))
    is_long = "value" in at
    columns = [at["value"]] if is_long else [i for i, h in enumerate(header) if find_measure(h)]
    roles = ("country", "survey", "sex", "age", "measure", "note", "country_iso3")
    for column, text in enumerate(header):
        if text and column not in (*columns, *map(at.get, roles)) and fold(text) != "skip":
            if fold(text) in ("unit", "units", "dimension", "subgroup"):
                cause = "A population sheet is national, and a measure's name gives its unit."
                place = draft.place(f"column {text}", grid.sheet)
                return draft.refuse([int(grid.row_numbers[index])], place, cause)
            draft.skip_column("columns that no plan uses", text)
    mark = decimal_mark(grid.texts[code] for code in set(grid.codes[index + 1 :, columns].flat))
    country = cache(find_country)

    def parse(parser: Callable[[str], T], column: int | None, default: str = "") -> T | None:
        try:
            return parser(default if column is None else row[column] or default)
        except BadValue as error:
            place = "" if column is None else f"column {header[column]}"
            draft.refuse([number], draft.place(place, grid.sheet), str(error))
            return None

    for line in range(index + 1, len(grid.codes)):
        number, row = int(grid.row_numbers[line]), _row(grid, line, statements)
        if row == header or sum(map(bool, row)) < 2:
            draft.skipped["titles and notes"] += 1
            continue
        if Role.SKIP in row and Role.SKIP not in grid.row(line):
            draft.skipped["rows, as asked"] += 1
            continue
        if any(row[grid.widths[index] :]):
            draft.refuse(
                [number], draft.place("", grid.sheet), "it has more cells than the header."
            )
            continue
        if "measure" in at and fold(row[at["measure"]]).startswith("expected"):
            draft.skipped["expected results"] += 1
            continue
        iso3 = parse(country, at.get("country"), options.country)
        year, sex = parse(_year, at["survey"]), parse(parse_sex, at["sex"])
        age = parse(parse_ages, at.get("age"))
        for column in columns:
            name = options.measure if is_long else header[column]
            found = parse(_measure, at.get("measure"), name)
            value = parse(partial(_value, found[0], mark), column) if found else None
            if not (iso3 and year and found) or sex is None or age is None or value is None:
                continue
            if math.isnan(value):
                draft.skipped["missing values"] += is_long
            elif found[0] in COUNTS and not age and "age" in at:
                draft.skipped["totals of all ages"] += 1
            else:
                of = "" if found[0] in _OF_WOMEN and sex == "female" else sex
                place = draft.place(f"column {header[column]}", grid.sheet)
                note = row[at["note"]] if "note" in at else ""
                figure = PlanFigure(iso3, year, found[0], of, age)
                draft.add_for_plans(figure, value * found[1], number, place, note)
    return None


FORMAT = Format("population sheet", _find_header, _read, is_hand_made=True, takes_mapping=True)
