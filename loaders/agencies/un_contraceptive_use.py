"""Lists of surveys of every programme: the UN's World Contraceptive Use, and Track20's."""

import re
from collections import Counter
from contextlib import suppress

from loaders.agencies.estimates import Figures, find_place
from loaders.cells.formats import Format, find_row, positions, records
from loaders.cells.grid import Grid
from loaders.errors import BadValue
from loaders.observations.batch import Draft
from loaders.observations.countries import DHS_CODE_BY_ISO3
from loaders.observations.names import fold
from loaders.observations.options import Options
from loaders.observations.surveys import Period, new_survey, parse_period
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
    "start": {"survey start year", "start date", "year"},
    "end": {"survey end year", "end date"},
    "ages": {"age group", "age range"},
    "women": {"population", "group type relative to baseline"},
    "in_union": {"is in union"},
    "programme": {"source", "data series type"},
    "title": {"datacatalog longname"},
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
}
# Track20 gives these as proportions.
_PROPORTIONS = {
    "contraceptive use any": _CPR,
    "contraceptive use modern": Quantity("method_use_percent", "", "any_modern"),
    "contraceptive use traditional": Quantity("method_use_percent", "", "any_traditional"),
    "unmet need any": _UNMET,
}
_UN = "United Nations, Department of Economic and Social Affairs, Population Division."


def _quantity(text: str) -> Quantity | None:
    if name := CONTRACEPTIVES.get(fold(text)):
        return Quantity("method_use_percent", "", name)
    return _TOTALS.get(fold(text)) or _PROPORTIONS.get(fold(text))


def _is_another_measure(text: str) -> bool:
    with suppress(BadValue):
        return not _quantity(text) and parse_header(text)[0].measure not in OF_MARRIED_WOMEN
    return False


def _find_header(grid: Grid, options: Options) -> int | None:
    index = find_row(grid, *(_ROLES[role] for role in ("start", "ages", "women", "code")))
    if index is None:
        return None
    header = grid.row(index)
    at = positions(header, **_ROLES)
    if "end" in at:
        return index
    # Without the UN's own dates it may be a person's sheet, unless it has just the UN's columns.
    has_codes = any(row[at["women"]] == "MW" for row in grid.top_rows())
    is_own = options.mapping or any(map(_is_another_measure, filter(None, header)))
    return index if has_codes and not is_own else None


def _period(cell: dict[str, str]) -> Period:
    """Track20's dates are decimal years."""
    years = (cell.get(role, cell["start"]).partition(".")[0] for role in ("start", "end"))
    return Period(*parse_period("-".join(years))[:2], _survey_type(cell))


def _in_percent(text: str) -> str:
    with suppress(ValueError):
        return f"{100 * float(text):.10g}"
    return text


def _survey_type(cell: dict[str, str]) -> str:
    """The UN lists malaria and AIDS surveys under DHS. A national survey is NS."""
    if "programme" not in cell:
        return ""
    programme, title = cell.get("programme", "").upper(), fold(cell.get("title", ""))
    if programme == "DHS":
        return "MIS" if "malaria" in title else "AIS" if "aids indicator" in title else "DHS"
    return programme if re.fullmatch("[A-Z]{3,8}", programme) else "NS"


def _why_skipped(cell: dict[str, str]) -> str:
    if cell["women"].upper() != "MW" or cell.get("in_union", "Y") != "Y":
        return "rows that are not of married women"
    if not spans_childbearing(cell["ages"]):
        return "rows that leave out some ages"
    is_partial = cell.get("is_partial") == "Y" or cell.get("region", "") not in ("", "NA")
    if is_partial or fold(cell.get("coverage", "")).startswith("data pertain to"):
        return "rows of part of a country"
    return ""


def _read(grid: Grid, index: int, draft: Draft, options: Options) -> None:
    # The second header row names the methods, under headings that span them.
    top, under = grid.row(index), grid.row(min(index + 1, len(grid.codes) - 1))
    has_two_rows = any(map(_quantity, under))
    header = [low or high for low, high in zip(under, top, strict=True)] if has_two_rows else top
    at, figures = positions(header, **_ROLES), Figures(draft, grid.sheet)
    columns = {i: quantity for i, text in enumerate(header) if (quantity := _quantity(text))}
    titles = " ".join(cell for row in range(index) for cell in grid.row(row))
    edition = re.search(r"World Contraceptive Use \d{4}", titles, re.IGNORECASE)
    draft.citation = f"{_UN} {edition[0].title() if edition else 'World Contraceptive Use'}."
    if "in_union" in at:
        draft.citation = (
            "Track20 (Avenir Health), survey file of the Family Planning Estimation Tool."
        )
    seen = Counter[str]()
    for number, row in records(grid, index + has_two_rows, draft):
        cell = {role: row[position] for role, position in at.items()}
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
        # Each row is a survey of its own, even if another has the same years and type.
        survey = new_survey(period, iso3, DHS_CODE_BY_ISO3.get(iso3))
        seen[survey.survey_id] += 1
        if (number_in_year := seen[survey.survey_id]) > 1:
            further_id = f"{iso3}{period.first}{period.survey_type}_{number_in_year}"
            survey = survey._replace(survey_id=further_id, is_id_guessed=False)
        survey_id = draft.catalogue.surveys.keep_apart(survey)
        other_ages = draft.text("" if cell["ages"] == "15-49" else f"ages {cell['ages']}")
        more = {
            "estimator": other_ages,
            "derivation": other_ages,
            "note": draft.text(". ".join(filter(None, map(cell.get, ("title", "coverage"))))),
        }
        for column, quantity in columns.items():
            is_proportion = fold(header[column]) in _PROPORTIONS
            text = _in_percent(row[column]) if is_proportion else row[column]
            figures.add(survey_id, quantity, text, number, header[column], **more)


FORMAT = Format("UN World Contraceptive Use", _find_header, _read)
