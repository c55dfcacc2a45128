"""Find the header of a person's sheet, and tell what each of its columns holds."""

import re
from collections.abc import Mapping
from contextlib import suppress
from typing import NamedTuple

from loaders.cells.grid import Grid
from loaders.errors import BadValue, quoted, suggestion
from loaders.observations.catalogue import DIMENSIONS, standard_dimension
from loaders.observations.countries import is_country
from loaders.observations.names import fold, reference, shell_word, spellings
from loaders.observations.options import Options
from loaders.observations.surveys import DHS_ID, parse_period
from loaders.observations.vocabulary import nearly, parse_header

COLUMNS = spellings(reference("columns"), "column")
SKIP = "skip"
_PLACES = {"district", "county", "zone", "governorate", "department", "oblast", "upazila", "area"}


class Across(NamedTuple):
    """What a header says of the values under it, where it names no measure."""

    survey: str = ""
    age: str = ""
    subgroup: str = ""


def mapped(text: str, mapping: Mapping[str, str]) -> str:
    return next((new for old, new in mapping.items() if fold(old) == fold(text) != ""), text)


def named(header: list[str]) -> dict[str, int]:
    """The columns that have a role, such as country or age."""
    found: dict[str, int] = {}
    for index, text in enumerate(header):
        if fold(text) in COLUMNS:
            found.setdefault(COLUMNS[fold(text)], index)
    if "survey" not in found and "year" in found:
        found["survey"] = found.pop("year")
    if "country" not in found and "country_iso3" in found:
        found["country"] = found.pop("country_iso3")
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


def dimension_of(text: str) -> str | None:
    """The dimension that a header such as State or Residence names."""
    found = fold(text) if fold(text) in _PLACES else DIMENSIONS.get(fold(text))
    return None if found in ("total", "age") else found


def is_measure(text: str) -> bool:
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


def map_option(text: str, meaning: str) -> str:
    return f"--map {shell_word(f'{text}={meaning}')}"


def _lacking(header: list[str], options: Options) -> list[str]:
    has = set(named(header))
    if any(found and found.survey for found in map(across, header)):
        has.add("survey")
    return [
        name for name in ("country", "survey") if name not in has and not getattr(options, name)
    ]


def find_header(grid: Grid, options: Options) -> int | None:
    for index, cells in enumerate(grid.top_rows()):
        row = [mapped(text, options.mapping) for text in cells]
        if sum(map(bool, row)) > 1 and not _lacking(row, options):
            is_all_years = sum(bool(across(text)) for text in row) >= max(
                2, sum(map(bool, row)) - 1
            )
            if named(row) or is_all_years or any(map(is_measure, filter(None, row))):
                return index
    return None


def no_header_cause(grid: Grid, options: Options) -> str:
    """Say what the likeliest header row lacks, and the options that would supply it."""
    rows = [[mapped(text, options.mapping) for text in row] for row in grid.top_rows()]
    if not rows:
        return "it is empty."
    index = max(range(len(rows)), key=lambda i: (len(named(rows[i])), sum(map(bool, rows[i]))))
    header, below = rows[index], rows[index + 1 :]
    lacking = _lacking(header, options)
    hints = [f" {quoted(c)}:{hint}" for c in header if (hint := suggestion(c, lacking))]
    flags = []
    for position, text in enumerate(header):
        cells = [row[position] for row in below if row[position]]
        if not cells or not text or fold(text) in COLUMNS:
            continue
        if "country" in lacking and is_country(cells[0]) and dimension_of(text):
            flags.append(f"--country {shell_word(cells[0])}")
        elif "country" in lacking and all(map(is_country, cells)):
            flags.append(map_option(text, "country"))
        elif "survey" in lacking and all((found := across(c)) and found.survey for c in cells):
            flags.append(map_option(text, "survey"))
        elif not is_measure(text) and (meaning := guess(text)):
            flags.append(map_option(text, meaning))
    advice = "Say what a header means with --map HEADER=MEANING, or give --country or --survey."
    return (
        f"no header was found. Row {grid.row_numbers[index]} has no column "
        f"{' or '.join(lacking or ['measure'])}.{''.join(hints)} "
        f"{'If this is right, add: ' + ' '.join(flags) if flags else advice}\n"
        "`warehouse template` writes a sheet to fill in."
    )
