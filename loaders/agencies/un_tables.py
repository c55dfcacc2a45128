"""The UN's workbooks of population and life tables, and its Data Portal's population.

Each is put in the layout of the UN's CSV files, whose reader does the rest.
"""

import re
from collections.abc import Iterator

from loaders.agencies import un_population
from loaders.cells.formats import find_row, positions, records
from loaders.cells.grid import Grid
from loaders.errors import BadFile
from loaders.observations.batch import Draft
from loaders.observations.names import fold
from loaders.observations.options import Options

_ROLES = {
    "variant": {"variant"},
    "code": {"country code", "location code", "locationid"},
    "year": {"period", "year", "time", "reference date as of 1 july"},
    "age": {"age x", "agestart"},
    "width": {"age interval n"},
    "last_age": {"ageend"},
    "rate": {"central death rate m x n"},
    "indicator": {"indicatorname"},
    "sex": {"sex"},
    "value": {"value"},
}
_HEADER = ["ISO3_code", "Variant", "Time", "AgeGrpStart", "AgeGrpSpan"]
_PEOPLE = {"female": "PopFemale", "male": "PopMale", "": "PopBothSexes"}
_Rows = Iterator[tuple[int, list[str]]]


def _title(grid: Grid, index: int) -> str:
    """The line that says what the table holds, as in 'File POP/02-3: Female population by…'."""
    cells = (fold(cell) for row in range(index) for cell in grid.row(row))
    return next((cell for cell in cells if cell.startswith("file ")), "")


def _find_header(grid: Grid, options: Options) -> int | None:
    index = find_row(grid, _ROLES["variant"], _ROLES["code"], _ROLES["year"])
    if index is None:
        return None
    at = positions(grid.row(index), **_ROLES)
    if {"indicator", "age", "last_age", "sex", "value"} <= set(at):
        names = {fold(row[at["indicator"]]) for row in grid.top_rows()[index + 1 :]}
        return index if names and all(name.startswith("population by") for name in names) else None
    is_of_people = re.search(r"population.* by (five year|single) age", _title(grid, index))
    return index if is_of_people or {"rate", "age", "width"} <= set(at) else None


def _start(row: list[str], at: dict[str, int]) -> list[str]:
    """The country, the variant and the first year."""
    variant = fold(row[at["variant"]])
    is_central = variant.startswith(("medium", "median", "estimates"))
    return [row[at["code"]], "Medium" if is_central else variant, row[at["year"]][:4]]


def _by_age(rows: _Rows, header: list[str], at: dict[str, int]) -> _Rows:
    ages = {
        index: (match[1], "-1" if match[3] else str(int(match[2] or match[1]) - int(match[1]) + 1))
        for index, text in enumerate(header)
        if (match := re.fullmatch(r"(\d{1,3})(?:[-–](\d+)|(\+))?", text))
    }
    for number, row in rows:
        for index, age in ages.items():
            if re.search(r"\d", row[index]):  # Older years end at 80+, and later ones go on.
                yield number, [*_start(row, at), *age, row[index].replace(" ", "")]


def _life_table(rows: _Rows, at: dict[str, int], sex: str) -> _Rows:
    for number, row in rows:
        width = row[at["width"]] if row[at["width"]].isdecimal() else "-1"
        is_last = int(width) > 5
        yield (
            number,
            [*_start(row, at), row[at["age"]], "-1" if is_last else width, sex, row[at["rate"]]],
        )


def _portal(rows: _Rows, at: dict[str, int]) -> _Rows:
    """It counts persons, and has a row for each sex."""
    for number, row in rows:
        first, last = row[at["age"]], row[at["last_age"]]
        is_closed = first.isdecimal() and last.isdecimal() and int(first) < 100
        width = str(int(last) - int(first) + 1) if is_closed else "-1"
        value = f"{row[at['value']]}e-3" if row[at["value"]] else ""
        yield number, [*_start(row, at), first, width, row[at["sex"]], value]


def _read(grid: Grid, index: int, draft: Draft, options: Options) -> None:
    header, title = grid.row(index), _title(grid, index)
    at, rows = positions(header, **_ROLES), records(grid, index, draft)
    sex = next((sex for sex in ("female", "male") if re.search(rf"\b{sex}s?\b", title)), "")
    if "indicator" in at:
        un_population.read_rows([*_HEADER, "Sex", "PopBothSexes"], _portal(rows, at), draft)
    elif "rate" in at:
        un_population.read_rows([*_HEADER, "Sex", "mx"], _life_table(rows, at, sex), draft)
    elif re.search(r"percent|1 january", title):
        raise BadFile(f"{draft.name}: a plan needs numbers of people on 1 July, which it lacks.")
    else:
        un_population.read_rows([*_HEADER, _PEOPLE[sex]], _by_age(rows, header, at), draft)
        if not sex:
            draft.warnings.append(
                f"{draft.name}: it has both sexes together, and a plan needs the sexes apart. Load "
                "the UN's tables of females and males, or run fetch with --population."
            )


FORMAT = un_population.FORMAT._replace(find_header=_find_header, read=_read)
