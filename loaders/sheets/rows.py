"""Drop the figures that are not of a country's women as the model needs them, and say which."""

import re

import numpy as np

from loaders.cells.grid import distinct
from loaders.observations.batch import Draft
from loaders.observations.countries import (
    from_code,
    is_aggregate,
    is_country,
    is_group_code,
    is_near_miss,
)
from loaders.observations.names import fold, listed
from loaders.observations.surveys import DHS_ID
from loaders.observations.vocabulary import OF_MARRIED_WOMEN, parse_header, spans_childbearing
from loaders.sheets.figures import Figures
from loaders.sheets.layout import Role
from loaders.sheets.meanings import is_measure
from loaders.sheets.qualifiers import ALL_WOMEN

# No revision of World Population Prospects up to that of 2024 estimates this year or a later one.
_FIRST_UN_PROJECTION = 2024


def _is_of_contraception(figures: Figures) -> np.ndarray:
    """For each figure, whether it must be of married women."""

    def is_of_wives(name: str) -> bool:
        return is_measure(name) and parse_header(name)[0].measure in OF_MARRIED_WOMEN

    names = figures.cells(Role.MEASURE)
    return np.isin(names, [code for code in np.unique(names) if is_of_wives(figures.texts[code])])


def as_qualified(figures: Figures, draft: Draft) -> Figures:
    """Without the rows of other women, of men, or of projections."""
    texts, is_kept = figures.texts, np.ones(len(figures.lines), bool)
    for column in figures.layout.having(Role.FILTER):
        assert column.filter
        cells, is_of_contraception = figures.beside(column.position), _is_of_contraception(figures)
        for code in np.unique(cells):
            if why := column.filter.why_skipped(fold(texts[code])):
                own = (
                    is_kept & (cells == code) & (is_of_contraception if why == ALL_WOMEN else True)
                )
                if own.any():
                    draft.skip(why, texts[code], figures.count_rows(own))
                is_kept &= ~own
        if column.filter.is_of_estimates:
            is_medium = is_kept & _is_projected(figures, cells)
            draft.skipped["projections"] += int(np.count_nonzero(is_medium))
            is_kept &= ~is_medium
    return figures.only(is_kept)


def _is_projected(figures: Figures, variants: np.ndarray) -> np.ndarray:
    """The UN calls its estimates Medium too. Its projections start where High and Low do."""
    texts, years = figures.texts, figures.cells(Role.SURVEY)

    def is_variant(*names: str) -> np.ndarray:
        codes = [code for code in np.unique(variants) if fold(texts[code]).startswith(names)]
        return np.isin(variants, codes)

    recent = [
        code
        for code in np.unique(years)
        if any(int(year) >= _FIRST_UN_PROJECTION for year in re.findall(r"\d{4}", texts[code]))
    ]
    has_bounds = np.isin(years, years[is_variant("high", "low")])
    return has_bounds | (is_variant("medium") & np.isin(years, recent))


def with_all_ages(figures: Figures, draft: Draft) -> Figures:
    """Use at ages such as 15-44 is the survey's own, unless the sheet also has it for 15-49."""
    texts, ages = figures.texts, figures.cells(Role.AGE)
    present = np.unique(ages)
    is_open = np.isin(
        ages, [c for c in present if re.fullmatch(r"\[?([5-9]\d|1\d\d) ?\+\]?", texts[c])]
    )
    draft.skipped["rows of ages past childbearing"] += figures.count_rows(is_open)
    figures, ages = figures.only(~is_open), ages[~is_open]
    codes = [c for c in present if spans_childbearing(texts[c]) and fold(texts[c]) != "15 49"]
    if not codes:
        return figures
    is_broad = np.isin(ages, codes) & np.isin(
        figures.lines, figures.lines[_is_of_contraception(figures)]
    )
    roles = (
        Role.COUNTRY,
        Role.SURVEY,
        Role.DIMENSION,
        Role.SUBGROUP,
        Role.MEASURE,
        Role.CONTRACEPTIVE,
    )
    populations = distinct(*map(figures.cells, roles))[0]
    whole = [c for c in present if fold(texts[c]) in ("", "15 49", "total", "all")]
    is_broad &= ~np.isin(populations, populations[np.isin(ages, whole)])
    if not is_broad.any():
        return figures
    [stated] = figures.rewritten(lambda age: (f"ages {age}",), ages)
    other = listed(texts[code] for code in np.unique(ages[is_broad]))
    draft.warnings.append(f"{draft.name}: use at ages {other} is stored as the survey's own.")
    derivations = figures.cells(Role.DERIVATION)
    return figures.having(
        age=np.where(is_broad, 0, ages),
        estimator=np.where(is_broad, stated, figures.cells(Role.ESTIMATOR)),
        derivation=np.where(is_broad & (derivations == 0), stated, derivations),
    )


def _why_no_country(name: str, code: str, has_countries: bool, has_codes: bool) -> str:
    """Why a row's place is left out. A slip for a country is kept, and then refused."""
    if is_group_code(code or name) or (is_aggregate(name) and not from_code(code)):
        return "rows of aggregates"
    if code.isdecimal() and not from_code(code) and has_codes:
        return "rows of places that are no known country"
    if not (name or code) or is_country(name) or from_code(code) or from_code(name):
        return ""
    is_slip = not code and not name.isdecimal() and is_near_miss(name)
    return "rows of places that are no known country" if has_countries and not is_slip else ""


def of_countries(figures: Figures, draft: Draft) -> Figures:
    """Without world regions, unknown places, and a template's placeholder of zeros.

    A code settles a country whose name is not known, unless the user has named the country.
    """
    texts, names = figures.texts, figures.cells(Role.COUNTRY)
    is_stated = names >= figures.body.first_made_code
    codes = np.where(is_stated, 0, figures.cells(Role.COUNTRY_ISO3))
    numbers, firsts = distinct(names, codes)
    places = [(texts[names[row]], texts[codes[row]]) for row in firsts]
    has_countries = any(is_country(name) or from_code(code or name) for name, code in places)
    has_codes = 2 * sum(bool(from_code(code)) for _, code in places) > len(places)
    is_kept, settled = np.ones(len(firsts), bool), names[firsts].copy()
    for number, (name, code) in enumerate(places):
        why = (
            ""
            if is_stated[firsts[number]]
            else _why_no_country(name, code, has_countries, has_codes)
        )
        if (name or code) and not is_country(name):
            own = numbers == number
            surveys = {texts[c].upper() for c in np.unique(figures.cells(Role.SURVEY)[own])}
            if surveys == {""} and {
                texts[c] for c in np.unique(figures.cells(Role.VALUE)[own])
            } <= {"0"}:
                why = "rows with no figure"
            elif all(map(DHS_ID.fullmatch, surveys)) and not is_aggregate(name):
                continue
            elif not why and (iso3 := from_code(code or name)):
                settled[number] = figures.body.code(iso3)
        if why:
            draft.skip(why, name or code, figures.count_rows(numbers == number))
            is_kept[number] = False
    return figures.having(country=settled[numbers], country_iso3=codes).only(is_kept[numbers])
