"""Countries: ISO names from pycountry, UN regions from countryinfo, and spellings from CLDR too."""

import re
from collections.abc import Sequence
from difflib import SequenceMatcher, get_close_matches
from functools import cache
from typing import Any, NamedTuple

import countryinfo
import pycountry

from loaders.errors import BadValue, quoted, suggestion
from loaders.observations.names import fold, reference

# A DHS code is never an ISO code: NI is Niger here and Nicaragua there.
ISO3_BY_DHS_CODE = {row["dhs_code"]: row["country_iso3"] for row in reference("dhs_countries")}
DHS_CODE_BY_ISO3 = {iso3: code for code, iso3 in ISO3_BY_DHS_CODE.items()}


class Country(NamedTuple):
    country_iso3: str
    country: str
    continent: str | None
    world_region: str | None
    subregion: str | None


_SUBREGIONS = {
    iso3: row["region"] for row in reference("world_regions") for iso3 in row["countries"].split()
}

# As the World Bank and the UN shorten them.
_ABBREVIATIONS = {
    "dem": "democratic",
    "rep": "republic",
    "dr": "democratic republic",
    "pdr": "people s democratic republic",
    "rb": "bolivarian republic",
    "fed": "federated",
    "sts": "states",
    "st": "saint",
    "uk": "united kingdom",
}
_KINDS_OF_PLACE = {"city", "county", "province", "region", "state", "district", "division"}
# A name that is this like a country's was meant for it.
_NEAR_MISS = 0.85
# The UN numbers its regions and groups from here up.
_FIRST_GROUP_CODE = 900


@cache
def _key(name: str) -> str:
    """A name's words in any order, since DHS writes 'Congo Democratic Republic'."""
    words = re.sub(r"\bd r\b", "dr", fold(name)).split()
    if words == ["uk"] or len(words) > 1:
        words = " ".join(_ABBREVIATIONS.get(word, word) for word in words).split()
    # AND is Andorra's code, and must not become the empty name.
    return " ".join(sorted(set(words) - {"the", "of", "and"})) or fold(name)


@cache
def _library() -> tuple[dict[str, Country], dict[str, str]]:
    """Countries by ISO3 code, and codes by spelling."""
    facts = {c.info().get("ISO", {}).get("alpha3"): c.info() for c in countryinfo.all_countries()}
    names = {c.alpha_3: getattr(c, "common_name", c.name) for c in pycountry.countries}
    names |= {r["country_iso3"]: r["name"] for r in reference("dhs_countries") if r["name"]}
    countries, codes = {}, dict[str, str]()
    for iso3, name in names.items():
        fact: Any = facts.get(iso3, {})
        region = (fact.get("subregion") or "").replace("-Eastern", "-eastern")
        subregion = _SUBREGIONS.get(iso3) or region or None
        countries[iso3] = Country(iso3, name, fact.get("region") or None, region or None, subregion)
        others = (fact.get("name", ""), *fact.get("altSpellings", ()))
        codes |= {_key(other): iso3 for other in others if len(other) > 2}
    for entry in pycountry.countries:
        for name in (entry.name, getattr(entry, "official_name", entry.name)):
            codes[_key(name)] = entry.alpha_3
    for row in reference("country_names"):
        codes |= {_key(name): row["country_iso3"] for name in row["aliases"].split("|")}
    for iso3, name in names.items():
        codes[_key(name)] = codes[iso3.lower()] = iso3
    return countries, codes


@cache
def _common_names() -> dict[str, str]:
    """Unicode's English names, such as Congo - Kinshasa. Read only when the others fail."""
    from babel import Locale

    entries = ((pycountry.countries.get(alpha_2=a), n) for a, n in Locale("en").territories.items())
    return {_key(name): entry.alpha_3 for entry, name in entries if entry}


def _code_of(name: str) -> str | None:
    key = _key(name)
    return _library()[1].get(key) or (_common_names().get(key) if len(key) > 3 else None)


def country(iso3: str) -> Country:
    return _library()[0][iso3]


@cache
def find_country(text: str) -> str:
    """The ISO3 code for a name, an ISO3 code or a numeric one."""
    countries, codes = _library()
    if iso3 := from_code(text) if text.isdecimal() else _code_of(text):
        return iso3
    if not text:
        raise BadValue("The country is missing.")
    if len(text) == 2 and text.isalpha():
        raise BadValue(
            f"{quoted(text)} could be a DHS code or an ISO code, and the two differ. "
            "Give the country's name or its three-letter ISO code."
        )
    hint = suggestion(_key(text), {key: countries[iso3].country for key, iso3 in codes.items()})
    raise BadValue(f"{quoted(text)} is not a known country.{hint}")


@cache
def could_name(text: str, iso3: str) -> bool:
    """Whether a publisher's spelling can mean the country that a survey id has settled."""
    if not text or text.upper() == DHS_CODE_BY_ISO3.get(iso3):
        return True
    codes = _library()[1]
    key = _key(text)
    own = [spelling for spelling, code in codes.items() if code == iso3]
    if named := _code_of(text):
        return named == iso3 or (key, iso3) == ("congo", "COD")
    return any(SequenceMatcher(None, key, spelling).ratio() >= 0.8 for spelling in own)


_AGGREGATE = re.compile(
    r"\b(world|global|total|average|mean|median|all countries|income|developed|developing|oecd"
    r"|oavg|eu ?\d*|union|africa|asia|europe|americas?|oceania|caribbean|pacific"
    r"|middle east|mediterranean)\b"
)


def is_aggregate(text: str) -> bool:
    """Whether a name is that of a world region or a group of countries."""
    return not is_country(text) and bool(_AGGREGATE.search(fold(text)))


def is_country(text: str) -> bool:
    return _code_of(text) is not None


@cache
def is_near_miss(text: str) -> bool:
    """Whether an unknown name is likelier a slip for a country's than another place's."""
    names = [key for key in _library()[1] if len(key) > 3]
    typed = _key(text)
    is_swap = any(sorted(typed) == sorted(name) for name in names)
    return (
        len(text) <= 2
        or is_swap
        or bool(get_close_matches(typed, names, 1, 0.75 if len(typed) < 7 else _NEAR_MISS))
    )


def nearest_country(text: str) -> str:
    """The name that an unknown one is likeliest a slip for, or ''."""
    countries, codes = _library()
    close = get_close_matches(_key(text), [key for key in codes if len(key) > 3], 1, 0.75)
    return countries[codes[close[0]]].country if close else ""


def is_group_code(code: str) -> bool:
    return code.isdecimal() and int(code) >= _FIRST_GROUP_CODE


@cache
def _subdivisions(iso3: str) -> list[set[str]]:
    entry = pycountry.countries.get(alpha_3=iso3)
    if entry is None:
        return []
    found = pycountry.subdivisions.get(country_code=entry.alpha_2)  # type: ignore[no-untyped-call]
    return [set(fold(one.name).split()) - _KINDS_OF_PLACE for one in found or ()]


def is_subdivision(text: str, iso3: str) -> bool:
    """Whether ISO 3166-2 has this name among a country's provinces, counties or the like."""
    words = set(fold(text).split()) - _KINDS_OF_PLACE
    return bool(words) and words in _subdivisions(iso3)


def join_names(words: Sequence[str]) -> list[str]:
    """['Sri', 'Lanka', 'India'] as two names. Words that are each a country stay apart."""
    names, start = [], 0
    while start < len(words):
        ends = (
            end
            for end in range(len(words), start + 1, -1)
            if is_country(" ".join(words[start:end])) and not all(map(is_country, words[start:end]))
            # A name is known by its set of words, which a repeated word would not change.
            if len(set(map(fold, words[start:end])) - {"the", "of"})
            == sum(fold(word) not in ("the", "of") for word in words[start:end])
        )
        end = next(ends, start + 1)
        names.append(" ".join(words[start:end]))
        start = end
    return names


@cache
def from_code(code: str) -> str | None:
    """The ISO3 code for an ISO code in letters or digits. Publishers' groups have none."""
    code = code.removesuffix(".0")
    if code.isdecimal():
        entry = pycountry.countries.get(numeric=code.zfill(3))
        return entry.alpha_3 if entry else None
    return code.upper() if code.upper() in _library()[0] else None
