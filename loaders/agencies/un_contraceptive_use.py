"""Lists of surveys of every programme: the UN's World Contraceptive Use, and Track20's."""

import re
from contextlib import suppress

from loaders.agencies.estimates import Figures, find_place
from loaders.agencies.listed_surveys import UN, ListedSurveys, is_of_a_part, survey_type
from loaders.cells.formats import Format, find_row, positions, records
from loaders.cells.grid import Grid
from loaders.cells.numbers import MISSING
from loaders.errors import BadValue
from loaders.observations.batch import Draft
from loaders.observations.names import fold
from loaders.observations.options import Options
from loaders.observations.surveys import Period, parse_period
from loaders.observations.vocabulary import (
    CONTRACEPTIVES,
    OF_MARRIED_WOMEN,
    Quantity,
    parse_header,
    spans_childbearing,
)

_ROLES = {
    "country": {"country or area", "country"},
    "code": {"iso code", "iso", "unit numeric code", "division numeric code"},
    "start": {"survey start year", "start date", "start year", "year"},
    "end": {"survey end year", "end date", "end year"},
    "ages": {"age group", "age range"},
    "women": {"population", "population type", "group type relative to baseline"},
    "in_union": {"is in union", "in union"},
    "whose": {"note on population"},
    "is_excluded": {"exclude1isyes"},
    "programme": {"source", "data series type"},
    "title": {"datacatalog longname", "source name"},
    "coverage": {"note on country"},
    "is_partial": {"has geographical region bias"},
    "region": {"region code"},
}
_CPR, _UNMET = Quantity("cpr_percent"), Quantity("unmet_need_percent")
_TOTALS = {
    "any method": _CPR,
    "all methods": _CPR,
    "unmet need total": _UNMET,
    "unmet need": _UNMET,
    "unmet": _UNMET,
}
# Track20 gives these as proportions, and the inputs of the UN's model as percents.
_OF_MODELS = {
    "contraceptive use any": _CPR,
    "contraceptive use all": _CPR,
    "unmet need for any method": _UNMET,
    "contraceptive use modern": Quantity("method_use_percent", "", "any_modern"),
    "contraceptive use traditional": Quantity("method_use_percent", "", "any_traditional"),
    "unmet need any": _UNMET,
}
# With no column of the kind of women, a note marks the rows that are of others.
_STILL_OF_WIVES = re.compile(
    "data pertain to (married women only|women (who are legally married"
    "|currently married and currently cohabiting|with (a|co resident male) partner))"
)


def _quantity(text: str) -> Quantity | None:
    if name := CONTRACEPTIVES.get(fold(text)):
        return Quantity("method_use_percent", "", name)
    return _TOTALS.get(fold(text)) or _OF_MODELS.get(fold(text))


def _is_another_measure(text: str) -> bool:
    with suppress(BadValue):
        return not _quantity(text) and parse_header(text)[0].measure not in OF_MARRIED_WOMEN
    return False


def _find_header(grid: Grid, options: Options) -> int | None:
    index = find_row(
        grid, _ROLES["women"] | _ROLES["whose"], *(_ROLES[r] for r in ("start", "ages", "code"))
    )
    if index is None:
        return None
    header = grid.row(index)
    at = positions(header, **_ROLES)
    if "end" in at:
        return index
    # Without the UN's own dates it may be a person's sheet, unless it has just the UN's columns.
    has_codes = "women" in at and any(row[at["women"]] == "MW" for row in grid.top_rows())
    is_own = any(map(_is_another_measure, filter(None, header)))
    return index if has_codes and not is_own else None


def _period(cell: dict[str, str]) -> Period:
    """Track20's dates are decimal years."""
    years = ((cell.get(role) or cell["start"])[:4] for role in ("start", "end"))
    kind = survey_type(cell["programme"], cell.get("title", "")) if "programme" in cell else ""
    return Period(*parse_period("-".join(years))[:2], kind)


def _in_percent(text: str) -> str:
    with suppress(ValueError):
        return f"{100 * float(text.replace(',', '.')):.10g}"
    return text


def _why_skipped(cell: dict[str, str]) -> str:
    if "women" in cell:
        is_of_wives = cell["women"].upper() == "MW"
    else:
        is_of_wives = not cell["whose"] or bool(_STILL_OF_WIVES.fullmatch(fold(cell["whose"])))
    if not is_of_wives or cell.get("in_union", "Y").upper() not in ("Y", "1"):
        return "rows that are not of married women"
    if cell.get("is_excluded") == "1":
        return "rows that their publisher excludes"
    if not spans_childbearing(cell["ages"]):
        return "rows that leave out some ages"
    is_partial = cell.get("is_partial", "").upper() == "Y" or cell.get("region")
    if is_partial or is_of_a_part(cell.get("coverage", "")):
        return "rows of part of a country"
    return ""


def _read(grid: Grid, index: int, draft: Draft, options: Options) -> None:
    # The second header row names the methods, under headings that span them.
    top, under = grid.row(index), grid.row(min(index + 1, len(grid.codes) - 1))
    has_two_rows = any(map(_quantity, under)) and not any(
        re.fullmatch(r"[\d.,]+", c) for c in under
    )
    header = [low or high for low, high in zip(under, top, strict=True)] if has_two_rows else top
    at, figures = positions(header, **_ROLES), Figures(draft, grid.sheet)
    columns = {i: quantity for i, text in enumerate(header) if (quantity := _quantity(text))}
    titles = " ".join(cell for row in range(index) for cell in grid.row(row))
    edition = re.search(r"World Contraceptive Use \d{4}", titles, re.IGNORECASE)
    draft.citation = f"{UN} {edition[0].title() if edition else 'World Contraceptive Use'}."
    is_track20 = "group type relative to baseline" in map(fold, header)
    if is_track20:
        draft.citation = (
            "Track20 (Avenir Health), survey file of the Family Planning Estimation Tool."
        )
    surveys = ListedSurveys(draft)
    for number, row in records(grid, index + has_two_rows, draft):
        cell = {role: "" if row[i].casefold() in MISSING else row[i] for role, i in at.items()}
        if why := _why_skipped(cell):
            draft.skipped[why] += 1
            continue
        if not (iso3 := find_place(draft, cell.get("country", ""), cell["code"])):
            continue
        try:
            period = _period(cell)
        except BadValue as error:
            draft.refuse([number], draft.place("", grid.sheet), str(error))
            continue
        survey_id = surveys.add(iso3, period)
        other_ages = draft.text("" if cell["ages"] == "15-49" else f"ages {cell['ages']}")
        more = {
            "estimator": other_ages,
            "derivation": other_ages,
            "note": draft.text(". ".join(filter(None, map(cell.get, ("title", "coverage"))))),
        }
        for column, quantity in columns.items():
            is_proportion = is_track20 and fold(header[column]) in _OF_MODELS
            text = _in_percent(row[column]) if is_proportion else row[column]
            figures.add(survey_id, quantity, text, number, header[column], **more)


FORMAT = Format("UN World Contraceptive Use", _find_header, _read)
