"""The measures that can be stored, and the headers that people write for them."""

import re
from contextlib import suppress
from difflib import SequenceMatcher
from functools import cache, lru_cache
from typing import NamedTuple

from loaders.errors import BadValue, quoted, suggestion
from loaders.observations.names import fold, in_words, reference, spellings

AGE_GROUPS = tuple(f"{age}-{age + 4}" for age in range(15, 50, 5))


class Measure(NamedTuple):
    name: str
    unit: str
    maximum: float
    by: str
    description: str


class Quantity(NamedTuple):
    """A measure, at one age or for one contraceptive."""

    measure: str
    age: str = ""
    contraceptive: str = ""

    @property
    def header(self) -> str:
        """Its column in the wide format."""
        return "_".join(part for part in self if part).replace("-", "_")


MEASURES = {
    r["measure"]: Measure(r["measure"], r["unit"], float(r["maximum"]), r["by"], r["description"])
    for r in reference("measures")
}
CONTRACEPTIVES = spellings(reference("contraceptives"), "contraceptive")

# For each stored unit: the units that a header may state, and the factor from each.
CONVERSIONS: dict[str, dict[str, float]] = {
    "percent": {"percent": 1, "proportion": 100},
    "proportion": {"proportion": 1, "percent": 0.01},
    "per_1000": {"per_1000": 1, "per_woman": 1000},
}

_UNITS = {
    "per_1000": r"per (?:1 ?000|thousand)",
    "per_woman": r"per wom[ae]n",
    "percent": r"percent(?:age)?|per cent|pct",
    "proportion": r"proportion",
    "months": r"months?",
    "years": r"years",
    "count": r"count",
}
_AGE = re.compile(r"\b(\d\d?)(?: (?:to )?(\d\d))?\b")
_FILLER = frozenset(
    {
        "of",
        "in",
        "at",
        "duration",
        "postpartum",
        "women",
        "aged",
        "age",
        "births",
        "children",
        "for",
        "ages",
    }
)


def _take(pattern: str, text: str) -> tuple[bool, str]:
    rest, count = re.subn(rf"\b(?:{pattern})\b", " ", text)
    return bool(count), rest


def _split(header: str) -> tuple[frozenset[str], list[str], str]:
    """A header's own words, the units that it states, and its age."""
    text = fold(header.replace("%", " percent ").replace("‰", " per 1000 "))
    text = re.sub(r"(?<=\d\d \d\d) years\b", "", text)  # These years are an age, not a unit.
    units = []
    for unit, pattern in _UNITS.items():
        found, text = _take(pattern, text)
        if found:
            units.append(unit)
    age = _AGE.search(text)
    words = frozenset(_AGE.sub(" ", text, count=1).split()) - _FILLER
    return words, units, age.group() if age else ""


_SPELLINGS = spellings(reference("measures"), "measure")
_BY_WORDS = {_split(spelling)[0]: Quantity(name) for spelling, name in _SPELLINGS.items()} | {
    frozenset(f"{prefix} {spelling}".split()): Quantity("method_use_percent", "", name)
    for spelling, name in CONTRACEPTIVES.items()
    for prefix in ("", "use", "method use")
}
# AnyMethod shows no word breaks once someone has changed its case.
_RUN_TOGETHER = {
    name.replace(" ", ""): name for name in (*_SPELLINGS, *CONTRACEPTIVES) if " " in name
}

_BY_DHS_LABEL = {
    fold(row["label"]): Quantity(row["measure"], row["age"], row["contraceptive"])
    for row in reference("dhs_indicators")
    if row["age_groups"] in ("", "any")
}
_BY_CODE = {
    fold(row[column]): Quantity(row["measure"], row["age"], row["contraceptive"])
    for table, column in (("agency_series", "code"), ("dhs_indicators", "indicator_id"))
    for row in reference(table)
    if row.get("age_groups", "") in ("", "any") and row[column]
}
OF_MARRIED_WOMEN = ("cpr_percent", "method_use_percent", "unmet_need_percent")
_MARRIED = frozenset({"married", "currently", "mar", "mw", "mwra", "among"})
_NOT_ONLY_MARRIED = frozenset(
    {"all", "aw", "wra", "unmarried", "um", "sexually", "active", "among"}
)

_COMMON_WORDS = frozenset(
    [
        "total",
        "rate",
        "mean",
        "median",
        "index",
        "method",
        "methods",
        "any",
        "other",
        "female",
        "male",
        "first",
        "average",
        "general",
        "family",
        "or",
        "days",
        "standard",
        "union",
        "currently",
        "observed",
        "need",
        "use",
    ]
)


class UnknownMeasure(BadValue):
    """A name that is none of ours. It may be a slip, or something that no index uses."""

    def __str__(self) -> str:
        """Made only when it is shown, since the search for a suggestion is slow."""
        [header] = self.args
        stems = {" ".join(sorted(key)): quantity.header for key, quantity in _BY_WORDS.items()}
        hint = suggestion(" ".join(sorted(_split(header)[0])), stems)
        hint = hint or suggestion(fold(header), _SPELLINGS)
        return f"{quoted(header)} is not a known measure.{hint}"


class OtherWomen(BadValue):
    """Contraceptive use among women who are not all married. The model is of married women."""


def parse_age(text: str) -> str:
    """'15–19' and '15 to 19' give '15-19'. All ages together give ''."""
    plain = re.sub(r"^y(\d\d?)t(\d\d)$", r"\1 \2", fold(text))  # As SDMX codes them: Y15T19.
    folded = " ".join(_take("years? old|years?|aged?", plain)[1].split())
    if folded in ("", "total", "all", "all ages", "allage", "15 49"):
        return ""
    match = _AGE.fullmatch(folded)
    if not match or int(match[1]) > int(match[2] or 99):
        raise BadValue(f"{quoted(text)} is not an age. Write it like 15-19.")
    return "-".join(part for part in match.groups() if part)


def parse_contraceptive(text: str) -> str:
    if text and fold(text) not in CONTRACEPTIVES:
        hint = suggestion(fold(text), CONTRACEPTIVES) or " Count it under 'other'."
        raise BadValue(f"{quoted(text)} is not a known contraceptive.{hint}")
    return CONTRACEPTIVES.get(fold(text), "")


@cache
def find_series(label: str, code: str = "") -> Quantity | None:
    """An agency's series. By its code if it has one, since a label's meaning can change."""
    for row in reference("agency_series"):
        match = None if code else re.fullmatch(row["label"], fold(label))
        if match or (code and code.upper() == row["code"]):
            age = match.groupdict().get("age") if match else None
            return Quantity(row["measure"], parse_age(age or row["age"]), row["contraceptive"])
    return None


def by_series_code(header: str) -> Quantity | None:
    """Of a header such as SP.DYN.TFRT.IN, sp_dyn_tfrt_in or FE_FRTR_W_TFR."""
    return _BY_CODE.get(fold(header))


def _without_abbreviation(header: str) -> str:
    """'Total Fertility Rate (TFR)' says one thing twice, so either half will do."""
    for match in re.finditer(r"[(\[]([^()\[\]]+)[)\]]", header):
        rest = header.replace(match[0], " ")
        with suppress(BadValue):
            inner = by_series_code(match[1]) or _parse_words(match[1])[0]
            if inner == (find_series(rest) or _parse_words(rest)[0]._replace(age=inner.age)):
                return match[1] if by_series_code(match[1]) else rest
    return header


@lru_cache(10_000)
def parse_header(header: str) -> tuple[Quantity, str]:
    """The quantity that a header names, and the unit that it states, or ''."""
    try:
        return _parse_words(header)
    except UnknownMeasure:
        plain = _without_abbreviation(header)
        if known := by_series_code(plain) or find_series(plain):
            return known, MEASURES[known.measure].unit
        with suppress(UnknownMeasure):
            return _parse_words(plain)
        with suppress(UnknownMeasure):
            return _parse_words(_without_abbreviation(in_words(header)))
        if spelling := _RUN_TOGETHER.get(fold(header)):
            return _parse_words(spelling)
        raise


def _parse_words(header: str) -> tuple[Quantity, str]:
    if known := _BY_DHS_LABEL.get(fold(header)):
        return known, MEASURES[known.measure].unit
    # A numbered line of a report may end a word with its footnote: '28. Any method6 (%)'.
    numbered = re.match(r"\d+\. (.*)", header)
    words, units, age = _split(re.sub(r"(?<=[a-z])\d\b", "", numbered[1]) if numbered else header)
    if words not in _BY_WORDS:
        of_others, of_wives = (_BY_WORDS.get(words - w) for w in (_NOT_ONLY_MARRIED, _MARRIED))
        if of_wives and of_wives.measure in OF_MARRIED_WOMEN:
            words -= _MARRIED
        elif of_others and of_others.measure in OF_MARRIED_WOMEN:
            raise OtherWomen(f"{quoted(header)} is not of married women, as the model needs.")
        elif words - {"all"} in _BY_WORDS:
            words -= {"all"}
        else:
            raise UnknownMeasure(header)
    quantity = _BY_WORDS[words]
    measure = MEASURES[quantity.measure]
    if len(units) > 1 or not set(units) <= set(CONVERSIONS.get(measure.unit, [measure.unit])):
        raise BadValue(f"{quoted(header)}: {measure.name} cannot be in {' and '.join(units)}.")
    if measure.name == "childless_45_49_percent" and age == "45 49":
        age = ""
    return quantity._replace(age=parse_age(age)), "".join(units)


def complete(quantity: Quantity, age: str = "", contraceptive: str = "") -> Quantity:
    """Add the age and contraceptive from their own columns, and check that the measure fits."""
    by = MEASURES[quantity.measure].by
    for what, in_name, given, allowed in (
        ("age", quantity.age, age, ("age", "age?", "month")),
        ("contraceptive", quantity.contraceptive, contraceptive, ("contraceptive",)),
    ):
        if in_name and given and in_name != given:
            raise BadValue(f"{quantity.header} contradicts the {what} {given}.")
        if (in_name or given) and by not in allowed:
            raise BadValue(f"{quantity.measure} takes no {what}, but has {in_name or given}.")
        if not (in_name or given) and by in allowed and by != "age?":
            example = "15_19" if what == "age" else "pill"
            raise BadValue(
                f"{quantity.measure} needs its {what}, in a column '{what}' "
                f"or as in {quantity.measure}_{example}."
            )
    return Quantity(quantity.measure, quantity.age or age, quantity.contraceptive or contraceptive)


def range_problem(measure: str, value: float) -> str:
    """Why a value is impossible, or ''."""
    maximum = MEASURES[measure].maximum
    if 0 <= value <= maximum:
        return ""
    return f"{value:g} is outside the range of {measure}, 0 to {maximum:g}."


def is_slip(typed: str, meant: str) -> bool:
    """Whether one word or phrase looks like another, mistyped."""
    if min(len(typed), len(meant)) < 3:
        return typed == meant
    swaps = (meant[:i] + meant[i + 1] + meant[i] + meant[i + 2 :] for i in range(len(meant) - 1))
    return typed in swaps or SequenceMatcher(None, typed, meant).ratio() >= 0.8


def spans_childbearing(age: str) -> bool:
    """Whether ages such as 15-44, <50 or 12-49 stand for all women of childbearing age."""
    # A spreadsheet makes dates of 10-49 and 12-49.
    match = re.fullmatch(r"(?:(\d\d|Oct|Nov|Dec) ?[-–] ?|<)(\d\d)", age)
    if not match:
        return False
    first = int(match[1]) if match[1] and match[1].isdecimal() else 0
    return first <= 16 and int(match[2]) >= 44


def nearly(header: str) -> str | None:
    """The one measure that an unknown header could be a slip for, or an incomplete name of."""
    header = in_words(header)
    words, typed = _split(header)[0], fold(header).split()
    for spelling, name in _SPELLINGS.items():
        meant = spelling.split()
        if len(typed) == len(meant) and all(map(is_slip, typed, meant)):
            return name
    for known, quantity in _BY_WORDS.items():
        is_part = words < known and words - _COMMON_WORDS
        if is_part or (
            len(words) == len(known) and all(any(is_slip(w, k) for w in words) for k in known)
        ):
            return quantity.header
    return None


def named_within(header: str) -> tuple[Quantity, frozenset[str]] | None:
    """The measure whose name a longer header holds, and the header's other words."""
    words = _split(in_words(header))[0]
    names = [
        name
        for name, quantity in _BY_WORDS.items()
        if name <= words and len(max(name, key=len, default="")) > 2 and name - {"use", "married"}
        if not quantity.contraceptive or quantity.contraceptive.startswith("any_")
        if name - _COMMON_WORDS - {"modern", "traditional"} or name >= {"any", "method"}
    ]
    if not names:
        return None
    longest = max(names, key=len)
    return _BY_WORDS[longest], words - longest
