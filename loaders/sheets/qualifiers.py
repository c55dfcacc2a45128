"""Columns that narrow a row to a kind of woman, a sex, a variant or a place.

Each is known by its header or by its cells, so that none is skipped as if it meant nothing.
"""

import re
from collections.abc import Callable, Collection, Iterable
from typing import NamedTuple

import pycountry

from loaders.cells.numbers import MISSING
from loaders.observations.catalogue import standard_dimension
from loaders.observations.countries import is_aggregate, is_country, is_subdivision
from loaders.observations.names import fold, in_words, listed
from loaders.observations.vocabulary import spans_childbearing

NOT_MARRIED = "rows that are not of married women"
# Of all women is right for fertility, and wrong for contraception.
ALL_WOMEN = "rows of all women, not of married women"
_PROJECTED = "projections, and other variants"

_NUMBER = re.compile(r"-?[\d.,]+")
# A column of numbers with more distinct cells than this is no flag.
_MOST_FLAGS = 8
# Folded, so 1.0 is "1 0".
_YES, _NO = {"y", "yes", "true", "t", "1", "1 0"}, {"n", "no", "false", "f", "0", "0 0"}
_WHOLE = {"total", "all", "national", "nationwide", "whole country", "not applicable", "none"}
_MARRIED = re.compile(
    r"mw(ra)?|(currently )?(married|in( a)? union)( or in( a)? union| in union)?( women)?( 15 49)?"
    r"|women (currently )?(married or )?in( a)? union"
)
_ALL_WOMEN = re.compile(r"aw|al|wra|.*\b(all women|women of reproductive age)\b.*")
_OTHER_WOMEN = re.compile(
    r"u[wm](ra)?|sa|em|single|widow(ed|s)|divorced|adolescents?|teenagers|postpartum( women)?"
    r"|.*\b(unmarried|(never|ever|not|formerly) (married|in( a)? union)|sexually active)\b.*"
)
_OF_WOMEN = re.compile(
    r"\b(union|married|marital|denominator|universe|women|respondents?|population (group|type)"
    r"|sub ?population|target (group|population))\b|^(base|sample) population$"
)
_PROJECTION = re.compile(
    r"\b(project(ed|ions?)|forecast(ed|s)?|extrapolat\w+|(high|low) variant)\b"
    r"|^(target|goal|ssp ?\d)$"
)
_OF_VARIANTS = re.compile(r"\b(variant|scenario)\b")
_CENTRAL = re.compile(
    r"(medium|median)( variant| fertility)?|estimates?|estimated|observed|actual|historical|survey"
)
_PLACE = re.compile(
    r"\b(location|loc|place|area|city|town|village|site|locality|municipality|region|subregion"
    r"|province|state|district|county|zone|division|territory|admin?\d?|geo\w*|sub ?national"
    r"|lga|ward|commune|camp|slum|settlement|upazila|thana|woreda|kebele|parish|prefecture|canton"
    r"|neighbou?rhood|community|facility"
    r"|characteristic|breakdown|strat(um|a)|domain|coverage|setting|disaggregation|where|territories)s?\b"
)
_PART = re.compile(r"sub ?national|regional|provincial|district|local|adm(in)? ?[1-3]")
_BOUND = re.compile(r"(lower|upper)( (bound|limit|ci|\d\d)\b.*)?|\d\d (lower|upper).*")
_OF_BOUNDS = re.compile(r"\b(bound|statistic|stat|quantile|percentile|interval|estimate)\b")
# Headers of what tells some women from others.
_TRAIT = re.compile(
    r"(religion|ethnicity|ethnic group|caste|tribe|race|language|parity|employment|occupation"
    r"|work|hiv|literacy|disability|migration|refugee)( status| group)?"
)
# These describe a country or a publication, whatever their cells.
_ASIDE = re.compile(
    r"\b(capital|largest|world|who|un|bank|sdg|continent|publish\w*|author|url|file|reason|type|id"
    r"|category|order|level|name of survey)\b"
)


class Filter(NamedTuple):
    """`why_skipped` gives, for a folded cell, the reason to leave its row out, or ''."""

    why_skipped: Callable[[str], str]
    # Whether the rows that are kept are a model's, and no survey's.
    is_of_estimates: bool = False


def _flag(skipped: set[str], why: str) -> Filter:
    return Filter(lambda cell: why if cell in skipped else "")


def _kind_of_woman(cell: str) -> str:
    if _ALL_WOMEN.fullmatch(cell):
        return ALL_WOMEN
    return NOT_MARRIED if _OTHER_WOMEN.fullmatch(cell) else ""


def _among_women(cell: str) -> str:
    """In a column that is known to name kinds of women, whatever is not married is left out."""
    if not cell or _MARRIED.fullmatch(cell):
        return ""
    return ALL_WOMEN if cell in _WHOLE or _ALL_WOMEN.fullmatch(cell) else NOT_MARRIED


def _flag_filter(header: str) -> Filter | None:
    if _PROJECTION.search(header):
        return _flag(_YES, _PROJECTED)
    if re.search(r"\b(unmarried|all women|never married|ever married|sexually active)\b", header):
        return _flag(_YES, NOT_MARRIED)
    if re.search(r"\b((in)?union|(currently)?married)\b", header):
        return _flag(_NO, NOT_MARRIED)
    if re.search(r"\b(sub ?national|geographical|urban|rural)\b", header):
        return _flag(_YES, "rows of part of a country")
    if re.search(r"\bnational(ly)?\b", header):
        return _flag(_NO, "rows of part of a country")
    return None


def row_filter(name: str, texts: list[str]) -> Filter | None:
    """For a column that says of some rows that they are not what the model needs."""
    header = fold(in_words(name))
    is_quantile = header in ("quantile", "percentile")
    if not is_quantile and len(texts) > _MOST_FLAGS and all(map(_NUMBER.fullmatch, texts)):
        return None
    cells = {fold(text) for text in texts if text.casefold() not in MISSING}
    if cells and cells <= _YES | _NO and (found := _flag_filter(header)):
        return found
    if is_quantile:
        return _flag(cells - {"0 5", "0 50", "50", "median"}, "bounds of intervals")
    words = {cell for cell in cells if re.search(r"[^\W\d]", cell)}
    if not words:
        return None
    if _OF_BOUNDS.search(header) and (bounds := set(filter(_BOUND.fullmatch, words))):
        return _flag(bounds, "bounds of intervals")
    if parts := set(filter(_PART.fullmatch, words)):
        return _flag(parts, "rows of part of a country")
    if _OF_VARIANTS.search(header):
        return Filter(
            lambda cell: "" if not cell or _CENTRAL.fullmatch(cell) else _PROJECTED,
            is_of_estimates=not words <= {"observed", "actual", "survey"},
        )
    if any(_PROJECTION.search(cell) for cell in words):
        return Filter(lambda cell: _PROJECTED if _PROJECTION.search(cell) else "")
    men = {"male", "males", "men", "husbands"}
    if re.search(r"\b(sex|gender)\b", header) or words & men:
        both = (
            {"both", "both sexes", "total"}
            if words & {"female", "females", "women", "f"}
            else set()
        )
        return _flag(men | {"m", "sex mle"} | both, "rows of men")
    # AL and SA are also the codes of countries, so a code counts only among its own kind.
    kinds = {cell for cell in words if _MARRIED.fullmatch(cell) or _kind_of_woman(cell)}
    is_code_column = re.search(r"\b(iso\w*|code|country)\b", header)
    is_of_women = _OF_WOMEN.search(header) and (kinds or words & _WHOLE)
    if is_of_women or (2 * len(kinds) >= len(words) and not is_code_column):
        return Filter(_among_women)
    if any(len(cell) > 3 and _kind_of_woman(cell) for cell in words):
        return Filter(lambda cell: _kind_of_woman(cell) if len(cell) > 3 else "")
    return None


def is_header_of_places(name: str) -> bool:
    return bool(_PLACE.search(fold(in_words(name))))


def has_kinds_of_row(texts: list[str]) -> bool:
    cells = (fold(text) for text in texts)
    return any(_kind_of_woman(cell) or _PROJECTION.search(cell) for cell in cells)


def places_among(
    name: str, texts: list[str], countries: Collection[str]
) -> tuple[list[str], list[str]]:
    """The cells that could name a part of a country, and those of them that are known to."""
    if _ASIDE.search(fold(in_words(name))):
        return [], []
    places = [
        text
        for text in texts
        if fold(text) not in _WHOLE and standard_dimension(text) != "total"
        if not is_country(text) and not is_aggregate(text)
    ]
    return places, [
        text for text in places if any(is_subdivision(text, iso3) for iso3 in countries)
    ]


def known_places(texts: list[str], countries: Collection[str]) -> str:
    """A list of the cells that are just the name of a part of one of these countries, or ''."""
    places = (
        text
        for text in texts
        if standard_dimension(text) == "residence"
        or any(is_subdivision(text, iso3) for iso3 in countries)
    )
    return listed(places, 3)


def is_of_regions_codes(name: str, texts: list[str]) -> bool:
    """Such as KE-30, of ISO 3166-2, or any code of an administrative level."""
    is_level = re.fullmatch(r"adm(in)? ?[1-3] ?(id|code|pcode)", fold(in_words(name)))
    is_iso = (pycountry.subdivisions.get(code=text) for text in texts)  # type: ignore[no-untyped-call]
    return bool(texts) and (bool(is_level) or all(is_iso))


def is_of_age_groups(name: str, texts: list[str]) -> bool:
    ages = [text for text in texts if re.fullmatch(r"\d\d ?[-–] ?\d\d", text)]
    has_age = re.search(r"\bage[sd]?\b", fold(in_words(name)))
    is_all_groups = all(re.fullmatch(r"[1-4](0 ?[-–] ?.4|5 ?[-–] ?.9)", text) for text in texts)
    return bool(has_age or is_all_groups) and not all(map(spans_childbearing, ages))


def is_trait(name: str, texts: list[str]) -> bool:
    """Whether a column may name some of a country's women. A number may be a national rate."""
    header = fold(in_words(name))
    if not (_TRAIT.fullmatch(header) or _OF_WOMEN.search(header)):
        return False
    named = [t for t in texts if fold(t) not in _WHOLE and t.casefold() not in MISSING]
    return any(header == "parity" or re.search(r"[^\W\d]{2}", text) for text in named)


def is_another_year(name: str, years: Iterable[tuple[str, str]]) -> bool:
    """Whether a column gives the figures another year than their row's. `years` has both."""
    header = fold(in_words(name))
    if not re.search(r"\b(original|reference|data|observ\w+|survey|fieldwork|actual)\b", header):
        return False
    pairs = [
        (int(a[:4]), int(b[:4]))
        for a, b in years
        if re.match(r"\d{4}", a) and re.match(r"\d{4}", b)
    ]
    return bool(re.search(r"\b(year|date)\b", header)) and any(abs(a - b) > 2 for a, b in pairs)
