"""Sort a sheet's columns into those that hold figures, those that split them, and the rest.

A column that nobody needs is skipped. One that could change what a figure means never is.
"""

import re
from dataclasses import dataclass, field

import numpy as np

from loaders.cells.grid import distinct
from loaders.errors import BadValue, quoted
from loaders.observations.batch import Draft
from loaders.observations.catalogue import standard_dimension
from loaders.observations.countries import find_country, is_aggregate, is_country
from loaders.observations.names import fold, in_words, listed
from loaders.observations.options import Doubt, Options, Suggestion
from loaders.observations.vocabulary import (
    OtherWomen,
    UnknownMeasure,
    by_series_code,
    is_slip,
    named_within,
    parse_header,
)
from loaders.sheets import qualifiers
from loaders.sheets.header import (
    COLUMNS,
    SKIP,
    Across,
    across,
    dimension_of,
    guess,
    is_measure,
    split_measure,
)
from loaders.sheets.layout import Table

_TO_SKIP = f"To leave it out, use the meaning {SKIP} in --map."
_UNUSED = "that no index uses"
# Words that say whose figure a measure is, and leave its meaning as it was.
_HARMLESS = re.compile(r"\d+|un|who|dhs|wb|wpp|value|estimates?|revision|national|survey|latest")
# Words that make another measure of one of ours.
_ANOTHER = {"general", "gross", "net", "crude", "male", "men", "ideal", "desired", "cohort"}
# The headers of the UN's tables, whose figures are estimates.
_OF_ESTIMATES = {"loc id", "location id", "region country area", "dim geo code m49"}


@dataclass
class Columns:
    measures: list[int] = field(default_factory=list)
    across: dict[int, Across] = field(default_factory=dict)
    # Each column of subgroups, with its dimension, or '' where its cells tell that.
    subgroups: dict[int, str] = field(default_factory=dict)
    filters: dict[int, qualifiers.Filter] = field(default_factory=dict)
    # Those of numbers that name no measure, with the reason.
    unknown: dict[int, BadValue] = field(default_factory=dict)
    is_of_estimates: bool = False


def reason_to_skip(text: str, error: BadValue) -> str:
    """Why a name that is no measure of ours is left out. Raise if it could be meant for one."""
    if isinstance(error, OtherWomen) or "satisfied with modern methods" in fold(text):
        return "that are not of married women"
    if not isinstance(error, UnknownMeasure):
        raise BadValue(f"{error} {_TO_SKIP}")
    if meaning := guess(text):
        question = f"{quoted(text)} is not a known measure. Did you mean {meaning}? {_TO_SKIP}"
        raise Doubt(question, Suggestion({text: meaning}))
    return _UNUSED


def _reason_to_skip_column(name: str, error: BadValue, measures: set[str]) -> str:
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
    if all(map(_HARMLESS.fullmatch, rest)):
        raise Doubt(f"{question} {_TO_SKIP}", Suggestion({name: quantity.header}))
    raise BadValue(f"{question} If so, give that meaning in --map. {_TO_SKIP}")


def _is_one_per_country(table: Table, column: int) -> bool:
    countries = table.cells("country")
    return len(distinct(countries, table.body[:, column])[1]) == len(np.unique(countries))


def _is_of_world_regions(table: Table, column: int, texts: list[str]) -> bool:
    """A column Region may hold continents. Then no country has two, and countries share them."""
    is_shared = len(np.unique(table.body[:, column])) < len(np.unique(table.cells("country")))
    return _is_one_per_country(table, column) and (all(map(is_aggregate, texts)) or is_shared)


def _countries(table: Table, options: Options) -> set[str]:
    names = table.texts(table.named["country"]) if "country" in table.named else []
    return {find_country(name) for name in (*names, options.country) if is_country(name)}


def _sort_text(table: Table, index: int, columns: Columns, draft: Draft, options: Options) -> bool:
    """Sort a column that is no measure by what its cells say. False if they say nothing."""
    name, texts = table.header[index], table.texts(index)
    words = [text for text in texts if re.search(r"[^\W\d_]{3}", text)]
    is_mapped = name != table.spelled[index]
    if (dimension := dimension_of(name)) and (words or is_mapped or dimension == "region"):
        if dimension == "region" and not is_mapped and _is_of_world_regions(table, index, texts):
            draft.skip_column("columns of world regions", name, words)
        else:
            columns.subgroups[index] = dimension
        return True
    if is_mapped:
        return False
    standard = [text for text in words if standard_dimension(text) not in (None, "total")]
    if found := qualifiers.row_filter(name, texts):
        kept = [text for text in words if not found.why_skipped(fold(text))]
        if places := qualifiers.known_places(kept, _countries(table, options)):
            raise BadValue(
                f"{quoted(name)} holds both kinds of row and places, such as {places}. Give the "
                "places a column of their own."
            )
        columns.filters[index] = found
    elif standard and 2 * len(standard) >= len(words):
        columns.subgroups[index] = ""
    elif words:
        try:
            if not qualifiers.names_places(name, words, _countries(table, options)):
                return False
        except BadValue as error:
            question = f"{error} Are they regions? {_TO_SKIP}"
            raise Doubt(question, Suggestion({name: "region"})) from None
        columns.subgroups[index] = "region"
    else:
        return False
    return True


def _is_slip_for(name: str, spelling: str) -> bool:
    typed, meant = fold(in_words(name)).split(), spelling.split()
    return len(typed) == len(meant) and all(map(is_slip, typed, meant))


def _check_it_splits_no_country(table: Table, index: int) -> None:
    name, texts = table.header[index], table.texts(index)
    for role, is_of_role in (
        ("region", qualifiers.is_of_regions_codes),
        ("age", qualifiers.is_of_age_groups),
    ):
        if role not in table.named and is_of_role(name, texts):
            question = f"{quoted(name)} holds {listed(texts, 3)}. Is that each row's {role}?"
            raise Doubt(f"{question} {_TO_SKIP}", Suggestion({name: role}))
    if not qualifiers.is_trait(name, texts):
        return
    # In a table of several countries, one religion for each is a fact about the country.
    has_several = len(np.unique(table.cells("country"))) > 1
    if not (has_several and _is_one_per_country(table, index)):
        raise BadValue(
            f"{quoted(name)} holds {listed(texts, 3)}, so its rows may be of some women only. Name "
            f"such groups in the columns dimension and subgroup. {_TO_SKIP}"
        )


def _skip_unknown(
    table: Table, index: int, error: BadValue, measures: set[str], draft: Draft
) -> None:
    name, texts = table.header[index], table.grid.texts
    if name != table.spelled[index]:
        raise BadValue(f"The mapping's meaning is not understood: {error}")
    _check_it_splits_no_country(table, index)
    own, years = table.body[:, index], table.cells("survey")
    if qualifiers.is_another_year(
        name, [(texts[own[r]], texts[years[r]]) for r in distinct(own, years)[1]]
    ):
        raise BadValue(
            f"{quoted(name)} gives other years than the rows do. Keep one column of years: the "
            "one in which the figures were measured."
        )
    absent = [spelling for spelling, role in COLUMNS.items() if role not in table.named]
    role = next((COLUMNS[s] for s in absent if len(s) > 4 and _is_slip_for(name, s)), None)
    if role and not (role in ("value", "measure") and measures):
        question = f"{quoted(name)} is not a known column. Did you mean {role}?"
        raise Doubt(f"{question} {_TO_SKIP}", Suggestion({name: role}))
    words = [text for text in table.texts(index) if re.search(r"[^\W\d_]", text)]
    is_text = 2 * len(words) > len(table.texts(index))
    reason = (
        reason_to_skip(name, error) if is_text else _reason_to_skip_column(name, error, measures)
    )
    draft.skip_column(f"columns {reason}", name, words if is_text else ())


def _counts_rows(table: Table, column: int) -> bool:
    """Whether this is the unnamed index that R and pandas write first."""
    return column == 0 and all(text.isdecimal() for text in table.texts(0))


def _sort(table: Table, index: int, columns: Columns, draft: Draft, options: Options) -> None:
    name = table.header[index]
    if not name:
        if table.body[:, index].any() and not _counts_rows(table, index):
            raise BadValue("This column has cells but no header.")
    elif name.casefold() == SKIP:
        draft.skip_column("columns, as asked", table.spelled[index])
    elif COLUMNS.get(fold(name)) == "country_iso3":
        draft.skip_column("further columns of codes", name)
    elif fold(name) in COLUMNS:
        raise BadValue(f"There is more than one column for {COLUMNS[fold(name)]}.")
    elif found := across(name):
        columns.across[index] = found
    elif is_measure(name) and not qualifiers.row_filter(name, _flags(table.texts(index))):
        if {"measure", "value"} & set(table.named):
            raise BadValue(f"{quoted(name)} is a measure, but the sheet is in the long format.")
        columns.measures.append(index)
        columns.is_of_estimates |= bool(by_series_code(name)) and "." in name
    elif found := split_measure(name):
        columns.across[index] = found
    elif not _sort_text(table, index, columns, draft, options):
        try:
            parse_header(name)
        except BadValue as error:
            columns.unknown[index] = error


def _flags(texts: list[str]) -> list[str]:
    """The cells of a column such as Married, if they are words like Yes, and no figures."""
    return [] if any(re.search(r"\d", text) for text in texts) else texts


def _take_stated_measure(table: Table, columns: Columns, options: Options) -> None:
    """--measure names the one column of numbers that a sheet has."""
    has_figures = columns.measures or columns.across or "value" in table.named
    numeric = [
        index
        for index in columns.unknown
        if any(re.fullmatch(r"[\d.,%]+", text) for text in table.texts(index))
    ]
    if options.measure and not has_figures and len(numeric) == 1:
        del columns.unknown[numeric[0]]
        table.header[numeric[0]] = options.measure
        columns.measures.append(numeric[0])


def _warn_of_places_in_notes(table: Table, draft: Draft, options: Options) -> None:
    """A note is free text and decides nothing, but its writer may have meant it to."""
    texts = [text for index in table.note_columns for text in table.texts(index)]
    if texts and (places := qualifiers.known_places(texts, _countries(table, options))):
        draft.warnings.append(
            f"{draft.name}: its notes name {places}, but each row is stored as the nation's. If "
            "they are subgroups, map that column to region or residence."
        )


def sort_columns(table: Table, draft: Draft, options: Options) -> Columns:
    columns = Columns()
    for index in range(len(table.header)):
        if index not in (*table.named.values(), *table.note_columns):
            try:
                _sort(table, index, columns, draft, options)
            except BadValue as error:
                table.refuse_header(draft, index, error)
    _take_stated_measure(table, columns, options)
    if not columns.subgroups and "subgroup" not in table.named:
        _warn_of_places_in_notes(table, draft, options)
    if any(found.measure for found in columns.across.values()):
        columns.across |= {index: Across(measure=table.header[index]) for index in columns.measures}
        columns.measures = []
    names = [table.header[index] for index in columns.measures]
    names += [found.measure for found in columns.across.values() if found.measure]
    measures = {parse_header(name)[0].measure for name in names if is_measure(name)}
    for index, cause in columns.unknown.items():
        try:
            _skip_unknown(table, index, cause, measures, draft)
        except BadValue as error:
            table.refuse_header(draft, index, error)
    columns.is_of_estimates |= any(found.is_of_estimates for found in columns.filters.values())
    columns.is_of_estimates |= any(fold(in_words(name)) in _OF_ESTIMATES for name in table.header)
    return columns
