"""What a layout still lacks or has twice, and the likeliest answer to each."""

import re

import numpy as np

from loaders.cells.grid import Grid
from loaders.errors import BadValue, quoted
from loaders.observations.batch import Draft
from loaders.observations.countries import is_country
from loaders.observations.names import fold
from loaders.observations.options import Doubt, Suggestion
from loaders.observations.surveys import DHS_ID
from loaders.observations.vocabulary import CONTRACEPTIVES, MEASURES, complete, parse_header
from loaders.sheets import marriage
from loaders.sheets.header import DATING, is_of_countries
from loaders.sheets.layout import STATED, Column, Layout, Meaning, Role
from loaders.sheets.mapping import Statements
from loaders.sheets.meanings import guess, is_measure, is_survey, stated_meaning
from loaders.sheets.unknown_columns import Context, ask

_MAY_REPEAT = (Role.VALUE, Role.SUBGROUP, Role.NOTE, Role.FILTER, Role.SKIP, Role.UNKNOWN)


def _question(layout: Layout, column: Column, text: str, answer: str = "") -> None:
    if not layout.columns[column.position].question:
        layout.columns[column.position] = column._replace(question=ask(column.name, text, answer))


def _headings(grid: Grid, header_row: int, position: int) -> list[str]:
    """The heading over a column, and then the titles above that."""
    above = reversed(np.flatnonzero(grid.row_numbers < header_row).tolist())
    cells = (filter(None, reversed(grid.row(index)[: position + 1])) for index in above)
    return [heading for row in cells if (heading := next(row, ""))]


def _from_above(layout: Layout, column: Column, statements: Statements, draft: Draft) -> Meaning:
    """What the user says that a heading means; else the measure that one names."""
    headings = _headings(statements.grid, layout.header_row, column.position)
    meaning = Meaning()
    for stated in filter(None, map(statements.take, headings)):
        meaning = meaning.over(stated_meaning(stated))
    is_named = (
        column.meaning.measure or layout.having(Role.MEASURE) or layout.having(Role.MARITAL_STATUS)
    )
    if is_named or meaning.measure or layout.given.measure:
        return meaning
    for heading in headings:
        bare = re.sub(r"^table \S+ ", "", heading, flags=re.IGNORECASE)
        for text in filter(is_measure, (bare, re.split(r" by |, (?!\d{3}\b)", bare)[0])):
            draft.warnings.append(f"{draft.name}: the measure is taken from {quoted(heading)}.")
            return meaning._replace(measure=text)
    return meaning


def _could_be_tfr(column: Column, sheet: Context) -> bool:
    numbers = [text.replace(",", ".") for text in sheet.texts(column.position)]
    values = [float(text) for text in numbers if re.fullmatch(r"[0-9]+\.?[0-9]*", text)]
    return bool(values) and 0.5 < max(values) < MEASURES["tfr"].maximum


def _likely_measure(columns: list[Column], sheet: Context, name: str) -> str:
    if Role.CONTRACEPTIVE in sheet.roles:
        return "method_use_percent"
    words = fold(" ".join([name, *sheet.body.grid.texts[:300]]))
    if not re.search("fertility|tfr|asfr|per woman", words):
        return ""
    if Role.AGE in sheet.roles or any(column.meaning.age for column in columns):
        return "asfr_per_1000"
    return "tfr" if all(_could_be_tfr(column, sheet) for column in columns) else ""


def _check_measures(layout: Layout, sheet: Context, draft: Draft) -> None:
    figures = layout.having(Role.VALUE)
    if Role.MEASURE in sheet.roles or Role.MARITAL_STATUS in sheet.roles:
        for column in figures:
            meaning = column.meaning
            if fold(meaning.measure) in CONTRACEPTIVES and column.why == STATED:
                meaning = meaning._replace(measure="", contraceptive=meaning.measure)
                layout.columns[column.position] = column._replace(meaning=meaning)
            elif meaning.measure and column.why != STATED and Role.MEASURE in sheet.roles:
                long = f"{quoted(column.name)} is a measure, but the sheet is in the long format."
                _question(layout, column, long, Role.SKIP)
        return
    unnamed = [c for c in figures if not (c.meaning.measure or layout.given.measure)]
    if unnamed and len(unnamed) < len(figures):
        mixed = "Years or ages head some columns, and measures others. What do these measure?"
        likely = _likely_measure(unnamed, sheet, "") if unnamed[0].meaning.age else ""
        layout.questions.append(Doubt(mixed, Suggestion(measure=likely)))
    elif unnamed:
        lacking = "No column or title names the measure. Name it, as in --measure tfr."
        likely = _likely_measure(unnamed, sheet, draft.name)
        layout.questions.append(Doubt(lacking, Suggestion(measure=likely)))
    for column in figures:
        meaning = column.meaning.over(layout.given)
        if (
            meaning.measure
            and Role.AGE not in sheet.roles
            and Role.CONTRACEPTIVE not in sheet.roles
        ):
            try:
                quantity = parse_header(marriage.as_measure(meaning.measure))[0]
                if not (meaning.age or meaning.contraceptive) and sheet.texts(column.position):
                    complete(quantity)
            except BadValue as error:
                is_rate = "fertility rate" in fold(meaning.measure) and _could_be_tfr(column, sheet)
                doubt = " Is it the TFR?" if is_rate else ""
                _question(layout, column, f"{error}{doubt}", "tfr" if is_rate else "")


def _check_doubles(layout: Layout) -> None:
    figures, seen = layout.having(Role.VALUE), set()
    for column in layout.columns:
        if column.role in seen and column.role not in _MAY_REPEAT:
            _question(layout, column, f"There is more than one column for {column.role}.")
        seen.add(column.role)
        if column.why == STATED:
            continue
        if column.role in (Role.STANDARD_ERROR, Role.SAMPLE_SIZE) and len(figures) > 1:
            _question(layout, column, "Which figure is it for? Use the long format.", Role.SKIP)
        if column.role is Role.UNIT and len({one.meaning.measure for one in figures}) > 1:
            _question(
                layout, column, "Which figure is it for? Put each unit in its header.", Role.SKIP
            )
    for column in figures:
        is_dated_twice = column.meaning.survey and seen & {Role.SURVEY, Role.YEAR}
        if column.why != STATED and (is_dated_twice or (column.meaning.age and Role.AGE in seen)):
            what = "survey" if is_dated_twice else "age"
            _question(layout, column, f"Both a column and this header give the {what}.")


def _ask_for_figures(layout: Layout, sheet: Context, draft: Draft) -> None:
    unknown = [c for c in layout.having(Role.UNKNOWN) if c.header]
    if any(column.question or guess(column.header) for column in unknown):
        return  # The column has a question of its own.
    numeric = [
        c for c in unknown if any(re.fullmatch(r"[\d.,%]+", t) for t in sheet.texts(c.position))
    ]
    if len(numeric) == 1:
        likely = (
            Role.VALUE
            if Role.MEASURE in sheet.roles
            else _likely_measure(numeric, sheet, draft.name)
        )
        if likely:
            _question(
                layout, numeric[0], f"Does {quoted(numeric[0].name)} hold the figures?", likely
            )
            return
    lacking = "No column holds figures that are known. Name one, as in --map COLUMN=tfr."
    layout.questions.append(Doubt(lacking, Suggestion()))


def _ask_for_country(layout: Layout, sheet: Context) -> None:
    others = [
        c for c in layout.columns if c.role in (Role.UNKNOWN, Role.SUBGROUP) and c.why != STATED
    ]
    for column in others:
        if is_of_countries(sheet.texts(column.position)):
            layout.columns[column.position] = column._replace(question=None)
            _question(
                layout, column, f"Does {quoted(column.name)} hold each row's country?", Role.COUNTRY
            )
            return
    names = {
        t for column in others for t in sheet.texts(column.position) if len(t) > 3 and is_country(t)
    }
    lacking = "No column names the country. Give --country, or --map COLUMN=country."
    layout.questions.append(
        Doubt(lacking, Suggestion(country=names.pop() if len(names) == 1 else Suggestion.COUNTRY))
    )


def _ask_for_survey(layout: Layout, sheet: Context) -> None:
    unknown = layout.having(Role.UNKNOWN)
    for column in unknown:
        if (cells := sheet.texts(column.position)) and all(map(is_survey, cells)):
            _question(
                layout, column, f"Does {quoted(column.name)} hold each row's survey?", Role.SURVEY
            )
            return
    if not any(is_survey((guess(column.header) or "").partition(":")[0]) for column in unknown):
        lacking = "No column names the survey. Give --survey, or --map COLUMN=survey."
        layout.questions.append(Doubt(lacking, Suggestion(survey=Suggestion.SURVEY)))


def with_questions(layout: Layout, sheet: Context, statements: Statements, draft: Draft) -> Layout:
    """Each column of figures first takes what the headings above it say."""
    for column in layout.having(Role.VALUE):
        meaning = column.meaning.over(_from_above(layout, column, statements, draft))
        layout.columns[column.position] = column._replace(meaning=meaning)
    meanings = [column.meaning.over(layout.given) for column in layout.having(Role.VALUE)] or [
        layout.given
    ]
    surveys = (
        sheet.texts(sheet.roles[Role.SURVEY])
        if Role.SURVEY in sheet.roles
        else [m.survey for m in meanings]
    )
    has_ids = all(DHS_ID.fullmatch(text.upper()) for text in surveys)
    if Role.COUNTRY not in sheet.roles and not has_ids and not all(m.country for m in meanings):
        _ask_for_country(layout, sheet)
    if sheet.roles.keys().isdisjoint(DATING) and not all(meaning.survey for meaning in meanings):
        _ask_for_survey(layout, sheet)
    if Role.VALUE not in sheet.roles:
        _ask_for_figures(layout, sheet, draft)
    _check_doubles(layout)
    _check_measures(layout, sheet, draft)
    return layout
