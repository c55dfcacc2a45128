"""The UN's CSV files of population, fertility and life tables, for plans.

They are annual, with millions of rows, so they are read as a stream and averaged over five years.
"""

import csv
import gzip
import io
import re
import zlib
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from datetime import date
from functools import cache
from pathlib import Path

from loaders.cells import limits
from loaders.cells.formats import Format, find_row, records
from loaders.cells.grid import Grid
from loaders.cells.numbers import MISSING, parse_number
from loaders.errors import BadFile, BadValue
from loaders.observations.batch import Draft
from loaders.observations.countries import from_code
from loaders.observations.options import Options
from loaders.observations.plan_figures import OLDEST, PlanFigure, parse_sex

_NEEDED = {"ISO3_code", "Location", "Variant", "Time", "AgeGrpStart", "AgeGrpSpan"}
# Each column's measure, its sex if the row has none, and the factor to the stored unit.
_COLUMNS = {
    "PopFemale": ("population", "female", 1000),
    "PopMale": ("population", "male", 1000),
    "PopBothSexes": ("population", "", 1000),
    "ASFR": ("asfr_per_1000", "", 1),
    "mx": ("death_rate", "", 1),
}
# A figure's value in each year, and the row that it first stood in.
_Annual = dict[tuple[str, str, str, int, int], tuple[dict[int, float], int]]


def _number(text: str) -> float | None:
    try:
        return float(text)
    except ValueError:
        return None if text.casefold() in MISSING else parse_number(text).value


def _check_counts(at: dict[str, int], row: list[str], draft: Draft) -> None:
    """The UN's files of percents have the header of its counts. There the sexes do not add up."""
    if "PopTotal" in at and "PopMale" in at and "PopFemale" in at:
        male, female, total = (
            _number(row[at[name]]) for name in ("PopMale", "PopFemale", "PopTotal")
        )
        if male and female and total and abs(male + female - total) > 0.25 * total + 0.01:
            raise BadFile(
                f"{draft.name}: PopMale and PopFemale do not add up to PopTotal, so they are "
                "percents. A plan needs the file of numbers of people."
            )


def _annual(header: Sequence[str], rows: Iterable[tuple[int, list[str]]], draft: Draft) -> _Annual:
    at = {name: index for index, name in enumerate(header)}
    columns = [(at[name], *meaning) for name, meaning in _COLUMNS.items() if name in at]
    if not columns:
        raise BadFile(f"{draft.name}: this UN file has none of {', '.join(_COLUMNS)}.")
    code, variant, time = at["ISO3_code"], at["Variant"], at["Time"]
    country, sex_of = cache(from_code), cache(parse_sex)
    annual: _Annual = {}
    for number, row in rows:
        try:
            if len(row) != len(header):
                raise BadValue(f"it has {len(row)} cells, and the header has {len(header)}.")
            if row[variant] not in ("Medium", "Estimates"):
                draft.skipped["rows of other variants than the medium"] += 1
            elif not (iso3 := country(row[code])):
                draft.skipped["rows of regions, and of places with no ISO code"] += 1
            elif "Sex" in at and not sex_of(row[at["Sex"]]):
                draft.skipped["rows of both sexes together"] += 1
            else:
                _check_counts(at, row, draft)
                year, first, width = (
                    int(row[i]) for i in (time, at["AgeGrpStart"], at["AgeGrpSpan"])
                )
                last = OLDEST if width < 1 else first + width - 1
                for column, measure, sex, factor in columns:
                    if (value := _number(row[column])) is None:
                        draft.skipped["missing values"] += 1
                        continue
                    of = sex_of(row[at["Sex"]]) if "Sex" in at else sex
                    years, _ = annual.setdefault((iso3, measure, of, first, last), ({}, number))
                    if years.setdefault(year, value * factor) != value * factor:
                        raise BadValue(f"an earlier row has another {header[column]} for {year}.")
        except (BadValue, ValueError) as error:
            cause = str(error) if isinstance(error, BadValue) else "its year or age is no number."
            draft.refuse([number], draft.place(""), cause)
    return annual


def read_rows(header: Sequence[str], rows: Iterable[tuple[int, list[str]]], draft: Draft) -> None:
    """Populations are kept for every fifth year to the present, and rates for five-year periods."""
    if "PopFemale" in header and re.search("1 ?jan", draft.name, re.IGNORECASE):
        raise BadFile(
            f"{draft.name}: by its name, this is the population of 1 January. A plan starts from "
            "that of 1 July, in the UN's file without 1January in its name."
        )
    totals, first_rows = defaultdict[PlanFigure, float](float), dict[PlanFigure, int]()
    for (iso3, measure, sex, first, last), (years, row) in _annual(header, rows, draft).items():
        kept = [year for year in years if year % 5 == 0] or [max(years)]
        if measure == "population":
            past = [year for year in years if year <= date.today().year]
            kept = [year for year in past if year % 5 == 0] or sorted(past)[-1:]
            draft.skipped["projected populations"] += len(years) - len(past)
            if first == last:
                first, last = first // 5 * 5, first // 5 * 5 + 4
        elif first == last and first > 0:
            raise BadFile(
                f"{draft.name}, row {row}: its ages are single years. Download the abridged life "
                "table, and fertility by five-year age group."
            )
        age = f"{first}+" if last == OLDEST else f"{first}-{last}" if last else "0"
        for year in kept:
            period = range(year, year + (1 if measure == "population" else 5))
            known = [years[one] for one in period if one in years]
            figure = PlanFigure(iso3, year, measure, sex, age)
            totals[figure] += sum(known) / len(known)
            first_rows.setdefault(figure, row)
    for figure, value in totals.items():
        draft.add_for_plans(figure, value, first_rows[figure], draft.place(""))


def _lines(name: str, text: io.TextIOWrapper) -> Iterator[str]:
    size = count = 0
    while line := text.readline(limits.MB):
        size, count = size + len(line), count + 1
        if len(line) == limits.MB:
            raise BadFile(f"{name}: a line is past the limit of {limits.MB:,} bytes.")
        limits.check(name, size, limits.STREAM_BYTES, "bytes")
        limits.check(name, count, limits.ROWS, "rows")
        yield line


def read_stream(
    path: Path, is_gzipped: bool, draft: Draft, countries: set[str] | None = None
) -> bool:
    """Read a file as the UN gives it. False, with nothing read, if it is of another kind."""
    opened = gzip.GzipFile(path) if is_gzipped else path.open("rb")
    with io.TextIOWrapper(opened, "utf-8-sig", errors="replace", newline="") as text:
        try:
            header = text.readline(10_000).strip().replace('"', "").split(",")
        except (OSError, EOFError, zlib.error):
            return False
        if not set(header) >= _NEEDED:
            return False
        reader = csv.reader(_lines(path.name, text), strict=True)
        try:
            rows = ((reader.line_num + 1, row) for row in reader if any(row))
            column = header.index("ISO3_code")
            if countries is not None:
                rows = (
                    one for one in rows if not countries.isdisjoint(one[1][column : column + 1])
                )
            read_rows(header, rows, draft)
        except (OSError, EOFError, zlib.error, csv.Error) as error:
            raise BadFile(
                f"{path.name}, row {reader.line_num + 1}: it is truncated or damaged ({error})."
            ) from None
    return True


def _find_header(grid: Grid, options: Options) -> int | None:
    index = find_row(grid, {"agegrpstart"})
    return index if index is not None and set(grid.row(index)) >= _NEEDED else None


def _read(grid: Grid, index: int, draft: Draft, options: Options) -> None:
    read_rows(grid.row(index), records(grid, index, draft), draft)


CITATION = "United Nations, Population Division. World Population Prospects, medium variant."
FORMAT = Format("UN population file", _find_header, _read, "un_wpp", CITATION)
