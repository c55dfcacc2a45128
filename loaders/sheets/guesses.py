"""Work out a sheet's layout. What the user states goes in first, and guesses fill in the rest."""

import re
from collections.abc import Callable
from functools import cache, partial

from loaders.cells.grid import Grid
from loaders.cells.numbers import MISSING, is_number
from loaders.errors import quoted
from loaders.observations.batch import Draft
from loaders.observations.catalogue import standard_dimension
from loaders.observations.countries import find_country, is_country, is_subdivision
from loaders.observations.names import fold, in_words
from loaders.observations.options import Doubt, Options
from loaders.observations.vocabulary import CONTRACEPTIVES, by_series_code, parse_header
from loaders.sheets import marriage, qualifiers, unknown_columns
from loaders.sheets.body import Body, find_body
from loaders.sheets.header import COLUMNS, as_stated, is_of_countries, named, of_sheet, texts_below
from loaders.sheets.layout import BY_CELLS, BY_HEADER, STATED, Column, Layout, Meaning, Role
from loaders.sheets.mapping import Statements, stated_column
from loaders.sheets.meanings import across, guess, is_measure, is_survey, split_measure
from loaders.sheets.questions import with_questions
from loaders.sheets.unknown_columns import Context, ask

# The headers of the UN's tables, whose figures are estimates.
_OF_ESTIMATES = {"loc id", "location id", "region country area", "dim geo code m49"}
_FLAG_HEADER = re.compile(r"(currently[ _]?)?(married|in[ _]?union)", re.IGNORECASE)
_Texts = Callable[[int], list[str]]


def _roles(columns: list[Column]) -> dict[Role, int]:
    return {column.role: column.position for column in reversed(columns)}


def _open(columns: list[Column]) -> list[Column]:
    return [column for column in columns if column.role is Role.UNKNOWN and not column.question]


def _guess_each(columns: list[Column], guess_one: Callable[[Column], Column]) -> None:
    for column in _open(columns):
        try:
            columns[column.position] = guess_one(column)
        except Doubt as doubt:
            columns[column.position] = column._replace(question=doubt)


def _is_numeric(texts: list[str]) -> bool:
    figures = [text for text in texts if text.casefold() not in MISSING]
    return 2 * sum(map(is_number, figures)) > len(figures)


def _by_header(column: Column, columns: list[Column], texts: _Texts) -> Column:
    name, role = column.header, COLUMNS.get(fold(column.header))
    if not name:
        # R and pandas number their rows in a first column with no header.
        cells = texts(column.position)
        is_blank = not cells or (column.position == 0 and all(map(str.isdecimal, cells)))
        return column.taking(Role.SKIP, "") if is_blank else column
    if role is Role.NOTE:
        return column.taking(role, BY_HEADER)
    if role is Role.COUNTRY_ISO3 or any(c.role is role and c.why == STATED for c in columns):
        return column.taking(Role.SKIP, "columns whose role another has")
    if role and (role is not Role.MEASURE or any(map(is_measure, texts(column.position)))):
        raise ask(name, f"There is more than one column for {role}.")
    if meaning := across(name):
        return column.taking(Role.VALUE, BY_HEADER, meaning)
    if is_measure(name):
        # A column such as Married may hold flags, like Yes or 0, and no figures.
        cells = texts(column.position)
        may_be_flags = _FLAG_HEADER.fullmatch(name) or not re.search(r"\d", "".join(cells))
        if not (may_be_flags and qualifiers.row_filter(name, cells)):
            return column.taking(Role.VALUE, BY_HEADER, Meaning(name))
    elif meaning := split_measure(name):
        return column.taking(Role.VALUE, BY_HEADER, meaning)
    return column


def _settle_places(columns: list[Column], texts: _Texts) -> None:
    """Names decide before codes do, since a code may be blank or of another system."""
    at = _roles(columns)
    if Role.COUNTRY_ISO3 not in at:
        return
    codes = columns[at[Role.COUNTRY_ISO3]]
    if Role.COUNTRY not in at:
        names = (c for c in _open(columns) if is_of_countries(texts(c.position)))
        if name := next(names, None):
            columns[name.position] = name.taking(Role.COUNTRY, BY_CELLS)
        else:
            columns[codes.position] = codes.taking(Role.COUNTRY, codes.why)
            return
    is_stated = columns[_roles(columns)[Role.COUNTRY]].why == STATED
    if codes.why != STATED and (
        is_stated or all(len(t) == 2 and t.isalpha() for t in texts(codes.position))
    ):
        columns[codes.position] = codes.taking(
            Role.SKIP, "columns of codes, where the names decide"
        )


def _settle_dates(columns: list[Column], texts: _Texts) -> None:
    """A column of surveys may hold their names. Start and end years yield to any other date."""
    at = _roles(columns)
    if Role.SURVEY in at and (survey := columns[at[Role.SURVEY]]).why != STATED:
        names = [t for t in texts(survey.position) if len(t.split()) > 2 and not is_survey(t)]
        is_dated = (
            Role.YEAR in at or Role.START_YEAR in at or all(re.search(r"\d{4}", t) for t in names)
        )
        has_no_date = not any(re.search(r"\d{4}", t) for t in texts(survey.position))
        if (
            is_dated
            and Role.SURVEY_TITLE not in at
            and (names or (has_no_date and Role.YEAR in at))
        ):
            columns[survey.position] = survey.taking(Role.SURVEY_TITLE, BY_CELLS)
    at = _roles(columns)
    for column in columns:
        is_spare = column.role in (Role.START_YEAR, Role.END_YEAR) and column.why != STATED
        if is_spare and (Role.SURVEY in at or Role.YEAR in at):
            columns[column.position] = column.taking(Role.SKIP, "columns whose role another has")


def _settle_measure(columns: list[Column], texts: _Texts, given: Meaning) -> None:
    """Find the column that names what the figures are, if no header does."""
    at = _roles(columns)
    if Role.MEASURE in at:
        column, cells = columns[at[Role.MEASURE]], texts(at[Role.MEASURE])
        if given.measure and column.why != STATED and len(cells) == 1 and not is_measure(cells[0]):
            columns[column.position] = column.taking(Role.SKIP, "columns that --measure replaces")
        return
    is_named = any(column.meaning.measure for column in columns)
    for column in _open(columns):
        cells = texts(column.position)
        is_of_marriage = not given.measure or marriage.is_married_percent(given.measure)
        if not is_named and is_of_marriage and marriage.are_statuses(cells):
            columns[column.position] = column.taking(Role.MARITAL_STATUS, BY_CELLS)
            return
        if not is_named and not given.measure and any(map(is_measure, cells)):
            is_of_methods = all(fold(cell) in CONTRACEPTIVES for cell in cells)
            if not (is_of_methods or qualifiers.row_filter(column.name, cells)):
                columns[column.position] = column.taking(Role.MEASURE, BY_CELLS)
                return


def _subgroup_in(header: str, sheet: Context, numbered: list[int]) -> Meaning | None:
    """`numbered` are the headers that are numbers, which may be the first ages of groups."""
    if header.isdecimal():
        is_of_ages = len(numbered) > 2 and all(n % 5 == 0 and 10 <= n <= 50 for n in numbered)
        return Meaning(age=header) if is_of_ages else None
    if standard_dimension(header):
        return Meaning(subgroup=header)
    if is_country(header) and len(header) > 3 and Role.COUNTRY not in sheet.roles:
        is_nation = find_country(header) in sheet.countries
        return Meaning(subgroup="Total") if is_nation else Meaning(country=header)
    if any(is_subdivision(header, c) or standard_dimension(header, c) for c in sheet.countries):
        return Meaning(dimension="region", subgroup=header)
    return None


def _find_figures(columns: list[Column], sheet: Context, given: Meaning) -> None:
    """With no column of figures yet, numbers may stand under subgroups, or under anything."""
    if any(column.role is Role.VALUE and column.why != STATED for column in columns):
        return
    if any(column.role is Role.VALUE and not column.meaning.subgroup for column in columns):
        return
    named_columns = [column for column in _open(columns) if column.header]
    numeric = [column for column in named_columns if _is_numeric(sheet.texts(column.position))]
    if (
        len(numeric) == 1
        and Role.VALUE not in sheet.roles
        and (given.measure or Role.MARITAL_STATUS in sheet.roles)
    ):
        meaning = (
            Meaning(subgroup=numeric[0].header) if standard_dimension(numeric[0].header) else None
        )
        columns[numeric[0].position] = numeric[0].taking(Role.VALUE, "the only figures", meaning)
        return
    # A subgroup's column with bad cells is read too, so that they are reported and it is not lost.
    with_digits = [c for c in named_columns if re.search(r"\d", "".join(sheet.texts(c.position)))]
    numbered = [int(c.header) for c in with_digits if re.fullmatch("[0-9]{1,3}", c.header)]
    for column in with_digits:
        name = column.header
        if meaning := _subgroup_in(name, sheet, numbered):
            columns[column.position] = column.taking(Role.VALUE, BY_HEADER, meaning)
        elif column not in numeric:
            continue
        elif Role.MEASURE in sheet.roles and Role.COUNTRY not in sheet.roles and not guess(name):
            is_lone = len(numeric) == 1
            question = f"Does {quoted(name)} hold the figures{'' if is_lone else ' of a region'}?"
            doubt = ask(name, question, Role.VALUE if is_lone else f"region:{name}")
            columns[column.position] = column._replace(question=doubt)


def _is_of_estimates(column: Column) -> bool:
    measure = column.meaning.measure
    if (by_series_code(measure) and "." in measure) or (
        column.filter and column.filter.is_of_estimates
    ):
        return True
    return column.why != STATED and fold(in_words(column.header)) in _OF_ESTIMATES


def work_out(
    grid: Grid, header_index: int, statements: Statements, draft: Draft, options: Options
) -> tuple[Layout, Body]:
    header, given = grid.row(header_index), of_sheet(grid, statements, options)
    columns = [Column(position, text) for position, text in enumerate(header)]
    stated = statements.of_header(header)
    below = cache(texts_below(grid, header_index, statements))
    names = [given.country, *(t for p, m in stated.items() if m == Role.COUNTRY for t in below(p))]
    for position, text in stated.items():
        countries = {find_country(name) for name in names if is_country(name)}
        columns[position] = stated_column(columns[position], text, below(position), countries)
    unstated = ["" if position in stated else text for position, text in enumerate(header)]
    taken = {
        c.role for c in columns if c.role not in (Role.VALUE, Role.SUBGROUP) or not any(c.meaning)
    }
    if any(column.meaning.measure for column in columns):
        taken |= {Role.MEASURE, Role.VALUE}
    for role, position in named(unstated, below, taken).items():
        columns[position] = columns[position].taking(role, BY_HEADER)
    _guess_each(columns, partial(_by_header, columns=columns, texts=below))
    _settle_places(columns, below)
    _settle_dates(columns, below)
    marriage.find_consensual_unions(columns)
    _settle_measure(columns, below, given)

    body = find_body(grid, header_index, columns, statements.codes(), draft)
    texts = cache(lambda position: as_stated(body.texts(position), statements))
    if Role.COUNTRY in (roles := _roles(columns)):
        names += texts(roles[Role.COUNTRY])
    sheet = Context(body, texts, roles, {find_country(name) for name in names if is_country(name)})
    _guess_each(columns, partial(unknown_columns.by_cells, sheet=sheet))
    _find_figures(columns, sheet, given)
    header_row = int(grid.row_numbers[header_index])
    layout = Layout(header_row, columns, given, {}, any(map(_is_of_estimates, columns)), [])
    sheet = sheet._replace(roles=_roles(columns))
    layout = with_questions(layout, sheet, statements, draft)
    measures = {
        parse_header(c.meaning.measure)[0].measure for c in columns if is_measure(c.meaning.measure)
    }
    _guess_each(columns, partial(unknown_columns.skipped, sheet=sheet, measures=measures))
    return layout._replace(cells=statements.of_cells(columns, body.codes)), body
