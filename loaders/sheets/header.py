"""Find a sheet's header, and the columns whose headers name a role."""

import re
from collections.abc import Callable, Collection, Mapping, Sequence

import numpy as np

from loaders.cells.grid import Grid
from loaders.errors import BadValue
from loaders.observations.countries import from_code, is_aggregate, is_country
from loaders.observations.names import fold, in_words, reference, spellings
from loaders.observations.options import Options
from loaders.observations.vocabulary import CONTRACEPTIVES
from loaders.sheets.layout import Meaning, Role
from loaders.sheets.mapping import Statements, role_named
from loaders.sheets.meanings import (
    across,
    dimension_of,
    is_measure,
    is_survey,
    split_measure,
    stated_meaning,
)

COLUMNS = {name: Role(role) for name, role in spellings(reference("columns"), "column").items()}
DATING = (Role.SURVEY, Role.YEAR, Role.START_YEAR, Role.SURVEY_TITLE)
_FIGURE = re.compile(r"-?\d{1,3}[.,]\d+%?")


def is_of_countries(cells: Sequence[str]) -> bool:
    return 2 * sum(is_country(cell) or is_aggregate(cell) for cell in cells) > len(cells)


def _fits(role: Role, cells: Sequence[str]) -> bool:
    """Whether a column's distinct cells bear out a header that could mean other things."""
    if role is Role.COUNTRY:
        return is_of_countries(cells)
    if role is Role.COUNTRY_ISO3:
        return 3 * sum(from_code(cell) is not None for cell in cells) > len(cells)
    if role in (Role.YEAR, Role.START_YEAR, Role.END_YEAR):
        return any(re.match(r"\d{4}", cell) for cell in cells)
    if role is Role.CONTRACEPTIVE:
        return 2 * sum(fold(cell) in CONTRACEPTIVES for cell in cells) > len(cells)
    return bool(cells)


def named(
    header: list[str],
    cells: Callable[[int], list[str]] = lambda _: [],
    taken: Collection[Role] = (),
) -> dict[Role, int]:
    """The columns of the roles that are not `taken`. `cells` gives a column's texts.

    A publisher's name for a role, such as Location or Time, counts only where no column has ours.
    """
    found: dict[Role, int] = {}
    for index, text in enumerate(header):
        if (role := COLUMNS.get(fold(text))) and role not in taken:
            found.setdefault(role, index)
    words = [fold(in_words(text)) for text in header]
    for row in reference("columns"):
        role, known = Role(row["column"]), {*found, *taken}
        is_dated = Role.SURVEY in taken or (
            Role.SURVEY in found and all(map(is_survey, cells(found[Role.SURVEY])))
        )
        if role in known or (role is Role.YEAR and is_dated):
            continue
        if role is Role.MEASURE and any(map(is_measure, filter(None, header))):
            continue
        names = filter(None, f"{row['aliases']}|{row['fallbacks']}".split("|"))
        indices = (index for name in names for index, text in enumerate(words) if text == name)
        free = (index for index in indices if index not in found.values())
        if (index := next((i for i in free if _fits(role, cells(i))), -1)) >= 0:
            found[role] = index
    return found


def texts_below(
    grid: Grid, header_index: int, statements: Statements
) -> Callable[[int], list[str]]:
    def texts(column: int) -> list[str]:
        codes = np.unique(grid.codes[header_index + 1 :, column])
        return as_stated([grid.texts[code] for code in codes if code], statements)

    return texts


def as_stated(texts: list[str], statements: Statements) -> list[str]:
    """A column's cells with the user's meanings. A few numbers that look like keys are figures."""
    meanings = list(map(statements.peek, texts))
    if not any(meanings) or (not all(meanings) and all(text[:1].isdigit() for text in texts)):
        return texts
    stated = (meaning or text for text, meaning in zip(texts, meanings, strict=True))
    return [text for text in stated if role_named(text) is not Role.SKIP]


def of_sheet(grid: Grid, statements: Statements, options: Options) -> Meaning:
    """What the options say of a whole sheet, and then what its name does."""
    name = Meaning()
    if stated := statements.take(grid.sheet):
        name = stated_meaning(stated)
    elif is_measure(grid.sheet):
        name = Meaning(grid.sheet)
    given = Meaning(options.measure, options.country, options.survey)
    return name.over(given) if stated else given.over(name)


def _meaning_or_none(text: str) -> Meaning | None:
    try:
        return stated_meaning(text)
    except BadValue:
        return None


def _merits(
    grid: Grid, index: int, statements: Statements, given: Meaning
) -> tuple[bool, int, int]:
    """Whether a row is a whole header, how many of its roles are stated, and how many it has."""
    cells = grid.row(index)
    stated: Mapping[int, str] = {
        i: m for i, text in enumerate(cells) if (m := statements.peek(text))
    }
    stated_roles = [
        role
        for text in stated.values()
        if (role := role_named(text) or (dimension_of(text) and Role.SUBGROUP))
    ]
    own = ["" if i in stated else text for i, text in enumerate(cells)]
    filled = sum(map(bool, cells))
    if any(map(_FIGURE.fullmatch, own)) and not any(fold(text) in COLUMNS for text in own):
        return False, 0, 0
    roles = {*stated_roles, *named(own, texts_below(grid, index, statements))} - {Role.SKIP}
    if any(map(dimension_of, own)):
        roles.add(Role.SUBGROUP)
    meanings = [across(text) or split_measure(text) for text in filter(None, own)]
    meanings += [Meaning(text) for text in own if is_measure(text)]
    meanings += map(_meaning_or_none, stated.values())
    known = [meaning for meaning in meanings if meaning]
    is_of_countries = sum(map(is_country, filter(None, own))) >= max(2, filled - 1)
    has_country = bool({Role.COUNTRY, Role.COUNTRY_ISO3} & roles) or is_of_countries
    has_survey = not roles.isdisjoint(DATING)
    is_whole = (
        filled >= min(2, grid.codes.shape[1])
        and (has_country or any(one.country for one in (given, *known)))
        and (has_survey or any(one.survey for one in (given, *known)))
        and bool(roles or len(known) >= max(2, filled - 1) or any(one.measure for one in known))
    )
    return is_whole, sum(role is not Role.SKIP for role in stated_roles), len(roles) + len(known)


def find_header(grid: Grid, options: Options, must_be_whole: bool = True) -> int | None:
    """The row that the user states; else the first that names a country, a survey and figures."""
    if options.header_row:
        return next(iter(np.flatnonzero(grid.row_numbers == options.header_row).tolist()), None)
    statements = Statements(grid, options.mapping)
    given, merits = of_sheet(grid, statements, options), []
    for index in range(len(grid.top_rows())):
        merits.append(_merits(grid, index, statements, given))
        if merits[-1][0] and (merits[-1][1] or not any(map(role_named, options.mapping.values()))):
            return index
    if whole := [index for index, (is_whole, _, _) in enumerate(merits) if is_whole]:
        return whole[0]
    if must_be_whole or not merits:
        return None
    rows = grid.top_rows()
    return max(range(len(rows)), key=lambda i: (merits[i][1:], sum(map(bool, rows[i]))))
