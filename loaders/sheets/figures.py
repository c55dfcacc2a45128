"""Read a sheet by its layout into one row for each figure, whatever its shape."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from loaders.cells.grid import Codes, distinct
from loaders.cells.numbers import MISSING
from loaders.errors import BadValue, quoted
from loaders.observations.batch import Draft
from loaders.observations.catalogue import standard_dimension
from loaders.observations.countries import find_country, is_country, is_subdivision
from loaders.observations.names import fold
from loaders.observations.options import Doubt
from loaders.observations.surveys import ESTIMATE, survey_in_title
from loaders.observations.vocabulary import UnknownMeasure, parse_header
from loaders.sheets import marriage
from loaders.sheets.body import Body, from_above
from loaders.sheets.layout import Layout, Meaning, Role
from loaders.sheets.meanings import is_age_group, is_measure, is_survey, stated_meaning
from loaders.sheets.unknown_columns import reason_to_skip

_NOT_LABELS = (Role.VALUE, Role.SUBGROUP, Role.NOTE, Role.FILTER, Role.SKIP)


@dataclass(frozen=True)
class Figures:
    """For each figure: its line of the body, its column, and its code in each role."""

    body: Body
    layout: Layout
    lines: Codes
    positions: Codes
    codes: dict[Role, Codes]

    @property
    def texts(self) -> list[str]:
        return self.body.grid.texts

    @property
    def rows(self) -> Codes:
        return self.body.rows[self.lines]

    def cells(self, role: Role) -> Codes:
        """All empty, if the sheet lacks the role."""
        return self.codes[role] if role in self.codes else np.zeros(len(self.lines), np.int32)

    def beside(self, position: int) -> Codes:
        """The cell that each figure's row has in a column."""
        cells: Codes = self.body.codes[self.lines, position]
        return cells

    def having(self, **roles: Codes) -> "Figures":
        return replace(self, codes=self.codes | {Role(name): new for name, new in roles.items()})

    def only(self, is_kept: np.ndarray) -> "Figures":
        if is_kept.all():
            return self
        codes = {role: cells[is_kept] for role, cells in self.codes.items()}
        return replace(
            self, lines=self.lines[is_kept], positions=self.positions[is_kept], codes=codes
        )

    def count_rows(self, chosen: np.ndarray) -> int:
        return len(np.unique(self.lines[chosen]))

    def places(self, draft: Draft, role: Role) -> Codes:
        """Where each figure's cell of a role stood: in that role's column, else in its own."""
        own = self.layout.having(role) if role is not Role.VALUE else []
        if own:
            return np.broadcast_to(np.int32(self.body.place(draft, own[0])), self.lines.shape)
        places = [self.body.place(draft, column) for column in self.layout.columns]
        return np.array(places, np.int32)[self.positions]

    def rewritten(self, rewrite: Callable[..., tuple[str, ...]], *columns: Codes) -> list[Codes]:
        """The codes of what `rewrite` makes of each figure's cells. Equal cells share a call."""
        numbers, firsts = distinct(*columns)
        made = [rewrite(*(self.texts[column[row]] for column in columns)) for row in firsts]
        known = {
            text: self.body.code(text) for text in dict.fromkeys(t for one in made for t in one)
        }
        return [
            np.array([known[text] for text in own], np.int32)[numbers]
            for own in zip(*made, strict=True)
        ]


def _meanings_down(body: Body, position: int) -> tuple[Codes, list[Meaning]]:
    """Each row's meaning in a column of measures. An age or a subgroup is of the measure above."""
    texts, cells = body.grid.texts, body.codes[:, position]

    def is_under(text: str) -> bool:
        return is_age_group(text) or standard_dimension(text) not in (None, "total")

    def meaning(own: int, heading: int) -> Meaning:
        text = texts[own]
        if own >= body.first_made_code and ":" in text:
            return stated_meaning(text)
        if own == heading or not heading:
            return Meaning(text)
        measure = texts[heading]
        if not is_age_group(text):
            return Meaning(measure, subgroup=text)
        is_tfr = is_measure(measure) and parse_header(measure)[0].measure == "tfr"
        return Meaning("asfr" if is_tfr else measure, age=text)

    inherits = np.isin(cells, [code for code in np.unique(cells) if is_under(texts[code])])
    headings = from_above(cells, inherits)
    numbers, firsts = distinct(cells, headings)
    return numbers, [meaning(cells[row], headings[row]) for row in firsts]


def _codes_of(
    figures: Figures, meanings: list[Meaning], numbers: Codes, field: str
) -> Codes | None:
    texts = [getattr(meaning, field) for meaning in meanings]
    known = {text: figures.body.code(text) for text in dict.fromkeys(texts)}
    return np.array([known[text] for text in texts], np.int32)[numbers] if any(texts) else None


def _with_meanings(
    figures: Figures, meanings: list[Meaning], numbers: Codes, wins: bool
) -> Figures:
    """A figure takes its number's meaning, where its own cell is blank or the meaning wins."""
    for field in ("measure", "country", "survey", "age", "contraceptive"):
        if (new := _codes_of(figures, meanings, numbers, field)) is not None:
            old = figures.cells(Role(field))
            first, second = (new, old) if wins else (old, new)
            figures = figures.having(**{field: np.where(first != 0, first, second)})
    return figures


def _split_in(meanings: list[Meaning], numbers: Codes, figures: Figures) -> list[Codes]:
    names = _codes_of(figures, meanings, numbers, "subgroup")
    dimensions = _codes_of(figures, meanings, numbers, "dimension")
    return (
        [] if names is None else [np.zeros_like(names) if dimensions is None else dimensions, names]
    )


def _with_subgroups(figures: Figures, splits: list[Codes], draft: Draft) -> Figures:
    """Columns such as State and Residence, as one subgroup. `splits` has dimensions and names."""
    made = set(figures.texts[figures.body.first_made_code :])
    is_plain = len(splits) == 2 and Role.DIMENSION in figures.codes

    def one_of(country: str, *cells: str) -> tuple[str, str, str]:
        iso3, found = find_country(country) if is_country(country) else "", []
        for dimension, name in zip(cells[::2], cells[1::2], strict=True):
            is_nation = bool(iso3) and is_country(name) and find_country(name) == iso3
            if name in made and ":" in name:
                dimension, _, name = (part.strip() for part in name.partition(":"))
            elif is_plain and (dimension or not is_nation):
                return dimension, name, ""
            elif name.casefold() in MISSING or standard_dimension(name) == "total" or is_nation:
                continue
            if not dimension and not standard_dimension(name) and is_subdivision(name, iso3):
                dimension = "region"
            found.append((dimension, name))
        return (*found[0], "two" * (len(found) > 1)) if found else ("", "", "")

    dimensions, names, two = figures.rewritten(one_of, figures.cells(Role.COUNTRY), *splits)
    draft.skipped["figures of two breakdowns at once"] += int(np.count_nonzero(two))
    return figures.having(dimension=dimensions, subgroup=names).only(two == 0)


def _survey(
    survey: str, year: str, start: str, end: str, title: str, kind: str
) -> tuple[str, str, str]:
    """The survey, a year to check it against, and its type."""
    start, end = (text.removesuffix(".0") for text in (start, end))
    span = (
        f"{start}-{end}"
        if start and end and end != start and end.casefold() not in MISSING
        else start
    )
    years, named_kind = (title, "") if is_survey(title) else survey_in_title(title)
    if named_kind and fold(kind) in ("", "survey"):
        kind = named_kind
    if survey:
        return survey, year, kind
    return span or years or year, "", kind


def every_figure(layout: Layout, body: Body, draft: Draft) -> Figures:
    at = {c.role: c.position for c in reversed(layout.columns) if c.role not in _NOT_LABELS}
    columns = layout.having(Role.VALUE)
    positions = np.array([column.position for column in columns], np.int16)
    is_filled = body.codes[:, positions] != 0
    if len(columns) == 1 and Role.MEASURE in at:
        draft.skipped["missing values"] += int(np.count_nonzero(~is_filled))
    which, lines = (found.astype(np.int32) for found in np.nonzero(is_filled.T))
    codes = {role: body.codes[lines, position] for role, position in at.items()}
    figures = Figures(body, layout, lines, positions[which], codes)
    figures = figures.having(value=body.codes[lines, figures.positions])
    if not len(lines):
        return figures
    meanings = [column.meaning for column in columns]
    splits = _split_in(meanings, which, figures)
    if Role.MEASURE in at:
        numbers, down = _meanings_down(body, at[Role.MEASURE])
        figures = _with_meanings(figures, down, numbers[lines], wins=True)
        splits += _split_in(down, numbers[lines], figures)
    if not at.keys().isdisjoint((Role.YEAR, Role.START_YEAR, Role.SURVEY_TITLE)):
        dating = (
            Role.SURVEY,
            Role.YEAR,
            Role.START_YEAR,
            Role.END_YEAR,
            Role.SURVEY_TITLE,
            Role.SURVEY_TYPE,
        )
        survey, year, kind = figures.rewritten(_survey, *map(figures.cells, dating))
        figures = figures.having(survey=survey, year=year, survey_type=kind)
    figures = _with_meanings(figures, meanings, which, wins=True)
    everywhere, given = np.zeros_like(which), layout.given
    if Role.MEASURE in at or Role.MARITAL_STATUS in at:
        given = given._replace(measure="")
    if Role.COUNTRY_ISO3 in at:
        given = given._replace(country="")
    figures = _with_meanings(figures, [given], everywhere, wins=False)
    splits += _split_in([given], everywhere, figures)
    for column in layout.having(Role.SUBGROUP):
        dimension = figures.cells(Role.DIMENSION)
        if column.meaning.dimension:
            dimension = np.full_like(which, body.code(column.meaning.dimension))
        splits += [dimension, figures.beside(column.position)]
    if layout.is_of_estimates and Role.SURVEY_TYPE not in at:
        figures = figures.having(survey_type=np.full_like(which, body.code(ESTIMATE)))
    return _with_subgroups(figures, splits, draft) if splits else figures


def _with_unit(name: str, unit: str) -> str:
    """A column of units is read as part of the measure's name."""
    if fold(unit) in ("index", "rate", "ratio") or not unit or not is_measure(name):
        return name
    try:
        parse_header(f"{name} {unit}")
    except UnknownMeasure:
        raise BadValue(f"{quoted(unit)} is not a known unit of {name}.") from None
    return f"{name} {unit}"


def with_known_measures(figures: Figures, draft: Draft) -> Figures:
    """The figures whose measure is one of ours."""
    texts, units = figures.texts, figures.cells(Role.UNIT)
    is_by_status = Role.MARITAL_STATUS in figures.codes and not figures.cells(Role.MEASURE).any()
    names = figures.cells(Role.MARITAL_STATUS if is_by_status else Role.MEASURE)
    numbers, firsts = distinct(names, units)
    codes = names[firsts].copy()
    for number, row in enumerate(firsts):
        name, own = texts[names[row]], numbers == number
        if is_by_status and not marriage.is_in_union(name):
            codes[number] = -1
            draft.skip("rows of women who are not in union", name, figures.count_rows(own))
        elif name and not (marriage.is_in_union(name) and (is_by_status or not is_measure(name))):
            try:
                parse_header(name := _with_unit(name, texts[units[row]]))
                codes[number] = figures.body.code(name)
            except BadValue as error:
                codes[number] = -1
                try:
                    draft.skip(f"rows {reason_to_skip(name, error)}", name, figures.count_rows(own))
                except Doubt as doubt:
                    place = int(figures.places(draft, Role.MEASURE)[row])
                    draft.ask(figures.rows[own][:1000].tolist(), place, doubt)
    return figures.having(measure=codes[numbers]).only(codes[numbers] >= 0)
