"""Tell a column by its cells, where its header names nothing that we know.

A column that nobody needs is skipped. One that could change what a figure means is a question.
"""

import re
from collections.abc import Callable, Collection
from typing import NamedTuple

import numpy as np

from loaders.cells.grid import Codes, distinct
from loaders.errors import BadValue, quoted
from loaders.observations.catalogue import standard_dimension
from loaders.observations.countries import is_aggregate
from loaders.observations.names import fold, in_words, listed
from loaders.observations.options import Doubt, Suggestion
from loaders.observations.vocabulary import (
    OtherWomen,
    UnknownMeasure,
    is_slip,
    named_within,
    parse_header,
)
from loaders.sheets import qualifiers
from loaders.sheets.body import Body
from loaders.sheets.header import COLUMNS
from loaders.sheets.layout import BY_CELLS, BY_HEADER, Column, Meaning, Role
from loaders.sheets.meanings import dimension_of, guess

_UNUSED = "that no index uses"
# Words that say whose figure a measure is, and leave its meaning as it was.
_HARMLESS = re.compile(r"\d+|un|who|dhs|wb|wpp|value|estimates?|revision|national|survey|latest")
# Words that make another measure of one of ours.
_ANOTHER = {"general", "gross", "net", "crude", "male", "men", "ideal", "desired", "cohort"}
# A figure, and not a region's code such as 12 or 12.0.
_DECIMAL = re.compile(r"\d+[.,]\d*[1-9]\d*%?")
_SHARES = re.compile(r"\b(pasfr|p asfr|percent(age)? (asfr|age specific fertility))")


class Context(NamedTuple):
    """What is known of the rest of the sheet."""

    body: Body
    # A column's distinct cells, with the meanings that the user gave them.
    texts: Callable[[int], list[str]]
    roles: dict[Role, int]
    countries: Collection[str]

    def cells(self, role: Role) -> Codes:
        if role in self.roles:
            return self.body.codes[:, self.roles[role]]
        return np.zeros(len(self.body.rows), np.int32)


def ask(name: str, question: str, answer: str = "") -> Doubt:
    return Doubt(question, Suggestion({name: answer} if answer else {}))


def reason_to_skip(text: str, error: BadValue) -> str:
    """Why a name that is no measure of ours is left out. Raise if it could be meant for one."""
    if isinstance(error, OtherWomen) or "satisfied with modern methods" in fold(text):
        return "that are not of married women"
    if _SHARES.search(fold(text)):
        shares = f"{quoted(text)} gives each age's share of the TFR, and no rates."
        raise ask(text, f"{shares} A rate per 1,000 is 2 × the TFR × that percent.", Role.SKIP)
    if not isinstance(error, UnknownMeasure):
        raise ask(text, str(error), Role.SKIP)
    if meaning := guess(text):
        raise ask(text, f"{quoted(text)} is not a known measure. Did you mean {meaning}?", meaning)
    return _UNUSED


def _reason_to_skip_column(name: str, error: BadValue, measures: Collection[str]) -> str:
    """A header that holds a measure's name is a question, unless that measure has been read."""
    within = named_within(name) if isinstance(error, UnknownMeasure) else None
    if within is None or within[1] & _ANOTHER:
        return reason_to_skip(name, error)
    quantity, rest = within
    if quantity.measure in measures:
        return "that only add to a measure which was read"
    if any(is_slip(word, "percent") for word in rest):
        return reason_to_skip(name, error)
    question = f"{quoted(name)} holds the name of {quantity.header}. Is it that measure?"
    raise ask(name, question, quantity.header if all(map(_HARMLESS.fullmatch, rest)) else Role.SKIP)


def _is_one_per_country(column: Column, sheet: Context) -> bool:
    countries = sheet.cells(Role.COUNTRY)
    pairs = distinct(countries, sheet.body.codes[:, column.position])[1]
    return len(pairs) == len(np.unique(countries))


def _is_of_world_regions(column: Column, sheet: Context) -> bool:
    """A column Region may hold continents. Then no country has two, and countries share them."""
    regions = np.unique(sheet.body.codes[:, column.position])
    is_shared = len(regions) < len(np.unique(sheet.cells(Role.COUNTRY)))
    are_aggregates = all(map(is_aggregate, sheet.texts(column.position)))
    return _is_one_per_country(column, sheet) and (are_aggregates or is_shared)


def by_cells(column: Column, sheet: Context) -> Column:
    """As a column of subgroups, or as a filter. Unchanged if its cells say nothing."""
    name, texts = column.name, sheet.texts(column.position)
    words = [text for text in texts if re.search(r"[^\W\d_]{3}", text)]
    if (dimension := dimension_of(name)) and (words or dimension == "region"):
        if not words and any(_DECIMAL.fullmatch(text) for text in texts):
            raise ask(name, f"{quoted(name)} holds {listed(texts, 3)}, which are no regions.")
        if dimension == "region" and _is_of_world_regions(column, sheet):
            return column.taking(Role.SKIP, "columns of world regions")
        return column.taking(Role.SUBGROUP, BY_HEADER, Meaning(dimension=dimension))
    places, known = qualifiers.places_among(name, words, sheet.countries)
    is_headed = qualifiers.is_header_of_places(name)
    if (
        is_headed
        and places
        and 2 * len(known) >= len(places)
        and not qualifiers.has_kinds_of_row(words)
    ):
        return column.taking(Role.SUBGROUP, BY_CELLS, Meaning(dimension="region"))
    if found := qualifiers.row_filter(name, texts):
        kept = [text for text in words if not found.why_skipped(fold(text))]
        if among := qualifiers.known_places(kept, sheet.countries):
            raise ask(name, f"{quoted(name)} holds both kinds of row and places, such as {among}.")
        return column.taking(Role.FILTER, BY_CELLS)._replace(filter=found)
    standard = [text for text in words if standard_dimension(text) not in (None, "total")]
    if standard and 2 * len(standard) >= len(words):
        return column.taking(Role.SUBGROUP, BY_CELLS)
    if places and (is_headed or 2 * len(known) >= len(places)):
        holds = (
            f"{quoted(name)} holds {listed(places, 3)}, so its rows may be of part of a country."
        )
        raise ask(name, f"{holds} Are they regions?", "region")
    return column


def _is_slip_for(name: str, spelling: str) -> bool:
    typed, meant = fold(in_words(name)).split(), spelling.split()
    return len(typed) == len(meant) and all(map(is_slip, typed, meant))


def _check_it_splits_no_country(column: Column, sheet: Context) -> None:
    name, texts = column.name, sheet.texts(column.position)
    holds = f"{quoted(name)} holds {listed(texts, 3)}"
    if qualifiers.is_of_regions_codes(name, texts):
        raise ask(name, f"{holds}. Is that each row's region?", "region")
    if Role.AGE not in sheet.roles and qualifiers.is_of_age_groups(name, texts):
        raise ask(name, f"{holds}. Is that each row's age?", Role.AGE)
    # In a table of several countries, one religion for each is a fact about the country.
    has_several = len(np.unique(sheet.cells(Role.COUNTRY))) > 1
    if qualifiers.is_trait(name, texts) and not (
        has_several and _is_one_per_country(column, sheet)
    ):
        question = f"{holds}, so its rows may be of some women only. Are they subgroups?"
        raise ask(name, question, f"subgroup:{fold(name)}")


def skipped(column: Column, sheet: Context, measures: Collection[str]) -> Column:
    """A column that nothing has claimed. `measures` are those that other columns give."""
    name, texts, cells = column.name, sheet.body.grid.texts, sheet.texts(column.position)
    _check_it_splits_no_country(column, sheet)
    if not column.header:
        raise ask(name, "This column has cells but no header.", Role.SKIP)
    own = sheet.body.codes[:, column.position]
    years = sheet.cells(Role.SURVEY if Role.SURVEY in sheet.roles else Role.YEAR)
    pairs = ((texts[own[row]], texts[years[row]]) for row in distinct(own, years)[1])
    if qualifiers.is_another_year(name, pairs):
        other = f"{quoted(name)} gives other years than the rows do."
        raise ask(name, f"{other} Were the figures measured in these?", Role.YEAR)
    absent = [spelling for spelling, role in COLUMNS.items() if role not in sheet.roles]
    role = next((COLUMNS[s] for s in absent if len(s) > 4 and _is_slip_for(name, s)), None)
    if role and fold(name) not in COLUMNS and not (role in (Role.VALUE, Role.MEASURE) and measures):
        raise ask(name, f"{quoted(name)} is not a known column. Did you mean {role}?", role)
    try:
        parse_header(name)
    except BadValue as error:
        is_text = 2 * sum(bool(re.search(r"[^\W\d_]", cell)) for cell in cells) > len(cells)
        reason = (
            reason_to_skip(name, error)
            if is_text
            else _reason_to_skip_column(name, error, measures)
        )
        return column.taking(Role.SKIP, f"columns {reason}")
    return column.taking(Role.SKIP, f"columns {_UNUSED}")
