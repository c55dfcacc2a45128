"""Find the header of a person's sheet, and tell what each of its columns holds."""

import re
from collections.abc import Callable, Collection, Mapping, Sequence
from contextlib import suppress
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from loaders.cells.grid import Grid
from loaders.errors import BadValue, quoted, suggestion
from loaders.observations.catalogue import DIMENSIONS, standard_dimension
from loaders.observations.countries import from_code, is_aggregate, is_country
from loaders.observations.names import fold, in_words, reference, spellings
from loaders.observations.options import Doubt, Options, Suggestion
from loaders.observations.surveys import DHS_ID, parse_period
from loaders.observations.vocabulary import OtherWomen, nearly, parse_header

COLUMNS = spellings(reference("columns"), "column")
SKIP = "skip"
_PLACES = {"district", "county", "zone", "governorate", "department", "oblast", "upazila", "area"}


class Across(NamedTuple):
    """What a header says of the values under it, where it names more or less than a measure."""

    survey: str = ""
    age: str = ""
    subgroup: str = ""
    measure: str = ""


def mapped(text: str, mapping: Mapping[str, str]) -> str:
    return next((new for old, new in mapping.items() if fold(old) == fold(text) != ""), text)


def _fits(role: str, cells: Sequence[str]) -> bool:
    """Whether a column's distinct cells bear out a header that could mean other things."""
    if role == "country":
        return 2 * sum(is_country(cell) or is_aggregate(cell) for cell in cells) > len(cells)
    if role == "country_iso3":
        return 3 * sum(from_code(cell) is not None for cell in cells) > len(cells)
    if role == "year":
        return any(re.match(r"\d{4}", cell) for cell in cells)
    return bool(cells)


def named(header: list[str], cells: Callable[[int], list[str]] = lambda _: []) -> dict[str, int]:
    """The columns that have a role, such as country or age. `cells` gives a column's texts.

    A publisher's name for a role, such as Location or Time, counts only where no column has ours.
    """
    found: dict[str, int] = {}
    for index, text in enumerate(header):
        if fold(text) in COLUMNS:
            found.setdefault(COLUMNS[fold(text)], index)
    words = [fold(in_words(text)) for text in header]
    for row in reference("columns"):
        role = row["column"]
        if role in found or (role == "year" and "survey" in found):
            continue
        if role == "measure" and any(map(is_measure, filter(None, header))):
            continue
        names = filter(None, f"{row['aliases']}|{row['fallbacks']}".split("|"))
        indices = (index for name in names for index, text in enumerate(words) if text == name)
        if (index := next((i for i in indices if _fits(role, cells(i))), -1)) >= 0:
            found[role] = index
    if "country" not in found and "country_iso3" in found:
        # UNdata heads the codes, and leaves the names beside them with no header.
        beside = found["country_iso3"] + 1
        if header[beside : beside + 1] == [""] and _fits("country", cells(beside)):
            found["country"] = beside
        else:
            found["country"] = found.pop("country_iso3")
    if "survey" not in found and "year" in found:
        found["survey"] = found.pop("year")
    return found


def across(text: str) -> Across | None:
    """A header such as 2014, 2011-12 DHS, 15-19, or 2019-21:Urban."""
    if re.fullmatch(r"(ages? )?\d\d (to )?\d\d( years)?", fold(text)):
        return Across(age=text)
    survey, _, subgroup = (part.strip() for part in text.partition(":"))
    survey = re.sub(r"^[XxYy](?=\d{4}$)", "", survey)  # R cannot start a name with a digit.
    with suppress(BadValue):
        if DHS_ID.fullmatch(survey.upper()) or (survey[:1].isdigit() and parse_period(survey)):
            return Across(survey=survey, subgroup=subgroup)
    return None


def split_measure(text: str) -> Across | None:
    """A header such as 'TFR - Rural' or 'Urban TFR': a measure, for a standard subgroup."""
    try:
        parse_header(text)
    except OtherWomen:  # CPR_all is of all women, and not of the whole country.
        return None
    except BadValue:
        pass
    words = re.findall(r"[^\s_:()/,–-]+(?:-\d+)?", in_words(text))
    for cut in range(1, len(words)):
        head, tail = " ".join(words[:cut]), " ".join(words[cut:])
        for measure, subgroup in ((head, tail), (tail, head)):
            # Low, High or Second could as well be a bound or a variant.
            if standard_dimension(subgroup) in ("total", "residence") and is_measure(measure):
                return Across(subgroup=subgroup, measure=measure)
    return None


def dimension_of(text: str) -> str | None:
    """The dimension that a header such as State or Residence names."""
    found = fold(text) if fold(text) in _PLACES else DIMENSIONS.get(fold(text))
    return None if found in ("total", "age") else found


@lru_cache(10_000)
def is_measure(text: str) -> bool:
    if not re.search("[A-Za-z]", text):
        return False
    with suppress(BadValue):
        return bool(parse_header(text))
    return False


def guess(text: str) -> str | None:
    """What a header may mean, where that is not safe to assume."""
    for hint in reference("header_hints"):
        if re.match(hint["pattern"], fold(text)):
            subgroup = fold(text).split()[-1]
            is_split = standard_dimension(subgroup) not in (None, "total")
            return hint["meaning"] + (f":{subgroup.capitalize()}" if is_split else "")
    return nearly(text)


def texts_below(grid: Grid, header_index: int) -> Callable[[int], list[str]]:
    def texts(column: int) -> list[str]:
        codes = np.unique(grid.codes[header_index + 1 :, column])
        return [grid.texts[code] for code in codes if code]

    return texts


def _lacking(header: list[str], roles: Collection[str], options: Options) -> list[str]:
    has = set(roles)
    if any(found and found.survey for found in map(across, header)):
        has.add("survey")
    return [
        name for name in ("country", "survey") if name not in has and not getattr(options, name)
    ]


def find_header(grid: Grid, options: Options) -> int | None:
    for index, cells in enumerate(grid.top_rows()):
        row = [mapped(text, options.mapping) for text in cells]
        filled = list(filter(None, row))
        if len(filled) < 2:
            continue
        roles = named(row, texts_below(grid, index))
        if not _lacking(row, roles, options):
            is_all_years = sum(bool(across(text)) for text in row) >= max(2, len(filled) - 1)
            if roles or is_all_years or any(is_measure(t) or split_measure(t) for t in filled):
                return index
    return None


def _likely_meanings(header: list[str], below: list[list[str]], lacking: list[str]) -> Suggestion:
    found = Suggestion()
    for position, text in enumerate(header):
        cells = [row[position] for row in below if row[position]]
        if not cells or not text or fold(text) in COLUMNS:
            continue
        if "country" in lacking and is_country(cells[0]) and dimension_of(text):
            found |= Suggestion(country=cells[0])
        elif "country" in lacking and all(map(is_country, cells)):
            found |= Suggestion({text: "country"})
        elif "survey" in lacking and all((one := across(c)) and one.survey for c in cells):
            found |= Suggestion({text: "survey"})
        elif not is_measure(text) and (meaning := guess(text)):
            found |= Suggestion({text: meaning})
    return found


def no_header(grid: Grid, options: Options) -> Doubt:
    """Say what the likeliest header row lacks, and the options that would supply it."""
    rows = [[mapped(text, options.mapping) for text in row] for row in grid.top_rows()]
    if not rows:
        return Doubt("it is empty.", Suggestion())
    roles = [named(row, texts_below(grid, index)) for index, row in enumerate(rows)]
    index = max(range(len(rows)), key=lambda i: (len(roles[i]), sum(map(bool, rows[i]))))
    header = rows[index]
    lacking = _lacking(header, roles[index], options)
    hints = "".join(f" {quoted(c)}:{hint}" for c in header if (hint := suggestion(c, lacking)))
    likely = _likely_meanings(header, rows[index + 1 :], lacking)
    ways = ["say what a header means with --map HEADER=MEANING"]
    ways += [f"give --{name}" for name in lacking]
    advice = "" if likely else f" You can {', or '.join(ways)}."
    return Doubt(
        f"no header was found. Row {grid.row_numbers[index]} has no column "
        f"{' or '.join(lacking or ['measure'])}.{hints}{advice} `warehouse template` writes a "
        "sheet to fill in.",
        likely,
    )
