"""A person's sheet, in two steps: work out its layout, and then read by it."""

from loaders.cells.formats import Format
from loaders.cells.grid import Grid
from loaders.observations.batch import Draft
from loaders.observations.countries import find_country, is_country
from loaders.observations.options import Options
from loaders.sheets import qualifiers, rows
from loaders.sheets.body import Body
from loaders.sheets.figures import every_figure, with_known_measures
from loaders.sheets.guesses import work_out
from loaders.sheets.header import find_header
from loaders.sheets.layout import STATED, Layout, Role
from loaders.sheets.layout_table import layout_lines
from loaders.sheets.mapping import Statements
from loaders.sheets.parser import add_observations


def _tell_of_skipped_columns(layout: Layout, body: Body, draft: Draft) -> None:
    for column in layout.having(Role.SKIP):
        if column.why == STATED:
            draft.skip_column("columns, as asked", column.name)
        elif column.why:
            texts = body.texts(column.position)
            words = [text for text in texts if any(map(str.isalpha, text))]
            draft.skip_column(column.why, column.name, words if 2 * len(words) > len(texts) else ())


def _warn_of_places_in_notes(layout: Layout, body: Body, draft: Draft) -> None:
    """A note is free text and decides nothing, but its writer may have meant it to."""
    notes = [t for column in layout.having(Role.NOTE) for t in body.texts(column.position)]
    if notes and not layout.having(Role.SUBGROUP):
        names = [t for column in layout.having(Role.COUNTRY) for t in body.texts(column.position)]
        countries = {
            find_country(name) for name in (*names, layout.given.country) if is_country(name)
        }
        if places := qualifiers.known_places(notes, countries):
            draft.warnings.append(
                f"{draft.name}: its notes name {places}, but each row is stored as the nation's. "
                "If they are subgroups, map that column to region or residence."
            )


def _has_questions(layout: Layout, body: Body, draft: Draft) -> bool:
    doubts = [(body.place(draft, c), c.question) for c in layout.columns if c.question]
    doubts += [(draft.place("", body.grid.sheet), doubt) for doubt in layout.questions]
    for place, doubt in doubts:
        draft.ask([layout.header_row], place, doubt)
    return bool(doubts)


def _read_by(layout: Layout, body: Body, draft: Draft) -> None:
    _tell_of_skipped_columns(layout, body, draft)
    _warn_of_places_in_notes(layout, body, draft)
    figures = every_figure(layout, body.with_meanings(layout.columns, layout.cells, draft), draft)
    for step in (with_known_measures, rows.of_countries, rows.as_qualified, rows.with_all_ages):
        if len(figures.lines):
            figures = step(figures, draft)
    if len(figures.lines):
        add_observations(figures, draft)


def _read(grid: Grid, header_index: int, draft: Draft, options: Options) -> None:
    statements, problems = Statements(grid, options.mapping), draft.problem_count
    layout, body = work_out(grid, header_index, statements, draft, options)
    draft.mapped |= statements.used
    lines = layout_lines(layout, body)
    if not _has_questions(layout, body, draft):
        _read_by(layout, body, draft)
    draft.layouts.append((draft.problem_count > problems, lines))


FORMAT = Format("spreadsheet", find_header, _read, is_hand_made=True, takes_mapping=True)
