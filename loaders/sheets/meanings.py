"""What a header, or a meaning in `--map`, says of the figures under it."""

import re
from collections.abc import Collection
from contextlib import suppress
from functools import lru_cache

from loaders.errors import BadValue, quoted
from loaders.observations.catalogue import DIMENSIONS, standard_dimension
from loaders.observations.countries import is_country, is_subdivision
from loaders.observations.names import fold, in_words, reference
from loaders.observations.surveys import DHS_ID, parse_period
from loaders.observations.vocabulary import (
    CONTRACEPTIVES,
    OtherWomen,
    nearly,
    parse_age,
    parse_header,
)
from loaders.sheets.layout import Meaning

_PLACES = {"district", "county", "zone", "governorate", "department", "oblast", "upazila", "area"}


@lru_cache(10_000)
def is_measure(text: str) -> bool:
    if not re.search("[A-Za-z]", text):
        return False
    with suppress(BadValue):
        return bool(parse_header(text))
    return False


def is_survey(text: str) -> bool:
    with suppress(BadValue):
        return bool(DHS_ID.fullmatch(text.upper()) or parse_period(text))
    return False


def is_age(text: str) -> bool:
    with suppress(BadValue):
        parse_age(text)
        return True
    return False


def is_age_group(text: str) -> bool:
    return bool(re.fullmatch(r"(ages? )?\d\d (to )?\d\d( years( old)?)?|y\d\dt\d\d", fold(text)))


def dimension_of(text: str) -> str | None:
    """The dimension that a header such as State or Residence names."""
    found = fold(text) if fold(text) in _PLACES else DIMENSIONS.get(fold(text))
    return None if found in ("total", "age") else found


def across(text: str) -> Meaning | None:
    """A header such as 2014, 2011-12 DHS, 15-19, or 2019-21:Urban."""
    if is_age_group(text):
        return Meaning(age=text)
    survey, _, subgroup = (part.strip() for part in text.partition(":"))
    survey = re.sub(r"^[XxYy](?=\d{4}$)", "", survey)  # R cannot start a name with a digit.
    if (survey[:1].isdigit() or DHS_ID.fullmatch(survey.upper())) and is_survey(survey):
        return Meaning(survey=survey, subgroup=subgroup)
    return None


def split_measure(text: str) -> Meaning | None:
    """A header such as 'TFR - Rural' or 'Urban TFR': a measure, for a standard subgroup."""
    try:
        parse_header(text)
    except OtherWomen:  # CPR_all is of all women, and not of the whole country.
        return None
    except BadValue:
        pass
    words = re.findall(r"[^\s_:(),–-]+(?:-\d+)?", in_words(text))
    for pieces in (words, [piece for word in words for piece in word.split("/") if piece]):
        for cut in range(1, min(len(pieces), 20)):
            head, tail = " ".join(pieces[:cut]), " ".join(pieces[cut:])
            for measure, subgroup in ((head, tail), (tail, head)):
                # Low, High or Second could as well be a bound or a variant.
                if standard_dimension(subgroup) in ("total", "residence") and is_measure(measure):
                    return Meaning(measure, subgroup=subgroup)
    return None


def guess(text: str) -> str | None:
    """What a header may mean, where that is not safe to assume."""
    for hint in reference("header_hints"):
        if re.match(hint["pattern"], fold(text)):
            subgroup = fold(text).split()[-1]
            is_split = standard_dimension(subgroup) not in (None, "total")
            return hint["meaning"] + (f":{subgroup.capitalize()}" if is_split else "")
    return nearly(text)


def _part(text: str, so_far: Meaning, countries: Collection[str]) -> Meaning | None:
    if so_far.measure and fold(text) in CONTRACEPTIVES:
        return Meaning(contraceptive=text)
    if is_measure(text):
        return Meaning(text)
    if is_survey(text):
        return Meaning(survey=text)
    if standard_dimension(text):
        return Meaning(subgroup=text)
    if is_age(text):
        return Meaning(age=text)
    if is_country(text):
        return Meaning(country=text)
    if any(is_subdivision(text, iso3) or standard_dimension(text, iso3) for iso3 in countries):
        return Meaning(dimension="region", subgroup=text)
    return split_measure(text)


def stated_meaning(text: str, countries: Collection[str] = ()) -> Meaning:
    """Parts that are joined by colons, in any order, as in tfr:2014:Urban or region:Afar."""
    if is_measure(text) and ":" not in text:
        return Meaning(text)
    meaning, parts = Meaning(), [part.strip() for part in text.split(":")]
    while parts:
        part = parts.pop(0)
        found = None if dimension_of(part) else _part(part, meaning, countries)
        if found is None and parts and (dimension_of(part) or not guess(part)):
            found = Meaning(dimension=part, subgroup=parts.pop(0))
        if found is None and is_measure(text):
            return Meaning(text)
        if found is None or any(old and new for old, new in zip(meaning, found, strict=True)):
            hint = f" Did you mean {guess(part)}?" if guess(part) else ""
            raise BadValue(
                f"The meaning {quoted(text)} in --map is not understood.{hint} Give a role such as "
                "country, a measure, a survey, an age, a subgroup such as region:Afar, or skip."
            )
        meaning = meaning.over(found)
    return meaning
