"""Drop the rows that are not of a country's women as the model needs them, and say which."""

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
from loaders.sheets.columns import Columns
from loaders.sheets.header import is_measure
from loaders.sheets.layout import Table
from loaders.sheets.qualifiers import ALL_WOMEN

# No revision of World Population Prospects up to that of 2024 estimates this year or a later one.
_FIRST_UN_PROJECTION = 2024


def _is_of_contraception(table: Table, values: list[int]) -> np.ndarray:
    """For each row, whether it has a figure that must be of married women."""

    def is_of_wives(name: str) -> bool:
        return is_measure(name) and parse_header(name)[0].measure in OF_MARRIED_WOMEN

    if "measure" in table.named:
        names = table.cells("measure")
        return np.isin(names, [c for c in np.unique(names) if is_of_wives(table.grid.texts[c])])
    own = [index for index in values if is_of_wives(table.header[index])]
    return np.asarray(table.body[:, own].any(axis=1))


def as_qualified(table: Table, columns: Columns, values: list[int], draft: Draft) -> Table:
    """Without the rows of other women, of men, or of projections."""
    texts, is_kept = table.grid.texts, np.ones(len(table.body), bool)
    is_of_contraception = _is_of_contraception(table, values)
    for index, found in columns.filters.items():
        cells, is_dropped = table.body[:, index], np.zeros(len(table.body), bool)
        for code in np.unique(cells):
            if why := found.why_skipped(fold(texts[code])):
                own = (cells == code) & (is_of_contraception if why == ALL_WOMEN else True)
                if count := int(np.count_nonzero(own & is_kept)):
                    draft.skip(why, texts[code], count)
                is_dropped |= own
        is_kept &= ~is_dropped
        if found.is_of_estimates:
            is_medium = is_kept & _is_projected(table, cells)
            if is_medium.any():
                draft.skipped["projections"] += int(np.count_nonzero(is_medium))
            is_kept &= ~is_medium
    return table.only(is_kept)


def _is_projected(table: Table, variants: np.ndarray) -> np.ndarray:
    """The UN calls its estimates Medium too. Its projections start where High and Low do."""
    texts, years = table.grid.texts, table.cells("survey")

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


def with_all_ages(table: Table, values: list[int], draft: Draft) -> Table:
    """Use at ages such as 15-44 is the survey's own, unless the sheet also has it for 15-49."""
    texts, ages = table.grid.texts, table.cells("age")
    codes = [
        c for c in np.unique(ages) if spans_childbearing(texts[c]) and fold(texts[c]) != "15 49"
    ]
    is_broad = np.isin(ages, codes) & _is_of_contraception(table, values)
    if not is_broad.any():
        return table
    roles = ("country", "survey", "dimension", "subgroup", "measure", "contraceptive")
    populations = distinct(*map(table.cells, roles))[0]
    whole = [c for c in np.unique(ages) if fold(texts[c]) in ("", "15 49", "total", "all")]
    is_broad &= ~np.isin(populations, populations[np.isin(ages, whole)])
    notes = {code: table.code(f"ages {texts[code]}") for code in codes}
    stated = np.array([notes.get(code, 0) for code in ages])
    if is_broad.any():
        other = listed(texts[code] for code in np.unique(ages[is_broad]))
        draft.warnings.append(f"{draft.name}: use at ages {other} is stored as the survey's own.")
    return table.having(
        age=np.where(is_broad, 0, ages),
        estimator=np.where(is_broad, stated, table.cells("estimator")),
        derivation=np.where(
            is_broad & (table.cells("derivation") == 0), stated, table.cells("derivation")
        ),
    )


def _why_no_country(name: str, code: str, has_countries: bool, has_codes: bool) -> str:
    """Why a row's place is left out. A slip for a country is kept, and then refused."""
    if is_group_code(code or name) or (is_aggregate(name) and not from_code(code)):
        return "rows of aggregates"
    if code.isdecimal() and not from_code(code) and has_codes:
        return "rows of places that are no known country"
    if not name or is_country(name) or from_code(code) or from_code(name):
        return ""
    is_slip = not code and not name.isdecimal() and is_near_miss(name)
    return "rows of places that are no known country" if has_countries and not is_slip else ""


def of_countries(table: Table, values: list[int], draft: Draft) -> Table:
    """Without world regions, unknown places, and a template's placeholder of zeros.

    A code settles a country whose name is spelled in a way that is not known.
    """
    texts, names, codes = table.grid.texts, table.cells("country"), table.cells("country_iso3")
    numbers, firsts = distinct(names, codes)
    places = [(texts[names[row]], texts[codes[row]]) for row in firsts]
    has_countries = any(is_country(name) or from_code(code or name) for name, code in places)
    has_codes = 2 * sum(bool(from_code(code)) for _, code in places) > len(places)
    is_kept, settled = np.ones(len(firsts), bool), names[firsts].copy()
    for number, (name, code) in enumerate(places):
        why = _why_no_country(name, code, has_countries, has_codes)
        if name and not is_country(name):
            own = table.body[numbers == number]
            surveys = {
                texts[c].upper() for c in np.unique(table.cells("survey")[numbers == number])
            }
            if surveys == {""} and {texts[c] for c in np.unique(own[:, values])} <= {"", "0"}:
                why = "rows with no figure"
            elif all(map(DHS_ID.fullmatch, surveys)) and not is_aggregate(name):
                continue
            elif not why and (iso3 := from_code(code or name)):
                settled[number] = table.code(iso3)
        if why:
            draft.skip(why, name, int(np.count_nonzero(numbers == number)))
            is_kept[number] = False
    if "country" in table.named:
        table.body[:, table.named["country"]] = settled[numbers]
    return table.only(is_kept[numbers])
