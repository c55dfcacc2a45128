"""The UN's World Contraceptive Use, which lists surveys of every programme."""

import re
from collections import Counter

from loaders.agencies.estimates import Figures, find_place
from loaders.cells.formats import Format, find_row, positions, records
from loaders.cells.grid import Grid
from loaders.errors import BadValue
from loaders.observations.batch import Draft
from loaders.observations.countries import DHS_CODE_BY_ISO3
from loaders.observations.names import fold
from loaders.observations.options import Options
from loaders.observations.surveys import Period, Survey, parse_period
from loaders.observations.vocabulary import CONTRACEPTIVES, Quantity

_ROLES = {
    "country": {"country or area"},
    "code": {"iso code"},
    "start": {"survey start year"},
    "end": {"survey end year"},
    "ages": {"age group"},
    "women": {"population"},
    "programme": {"source"},
    "title": {"datacatalog longname"},
    "coverage": {"note on country"},
}
_TOTALS = {"any method": "cpr_percent", "unmet need total": "unmet_need_percent"}


def _find_header(grid: Grid, options: Options) -> int | None:
    return find_row(grid, *(_ROLES[role] for role in ("start", "end", "ages", "women", "code")))


def _quantity(text: str) -> Quantity | None:
    if name := CONTRACEPTIVES.get(fold(text)):
        return Quantity("method_use_percent", "", name)
    return Quantity(_TOTALS[fold(text)]) if fold(text) in _TOTALS else None


def _survey_type(cell: dict[str, str]) -> str:
    """The UN lists malaria and AIDS surveys under DHS. A national survey is NS."""
    programme, title = cell.get("programme", "").upper(), fold(cell.get("title", ""))
    if programme == "DHS":
        return "MIS" if "malaria" in title else "AIS" if "aids indicator" in title else "DHS"
    return programme if re.fullmatch("[A-Z]{3,8}", programme) else "NS"


def _why_skipped(cell: dict[str, str]) -> str:
    ages = re.fullmatch(r"(?:(\d\d)[-–]|<)(\d\d)", cell["ages"])
    if cell["women"].upper() != "MW":
        return "rows that are not of married women"
    if not ages or int(ages[1] or 0) > 16 or int(ages[2]) < 44:
        return "rows that leave out some ages"
    if fold(cell.get("coverage", "")).startswith("data pertain to"):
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
    draft.citation = (
        "United Nations, Department of Economic and Social Affairs, Population Division. "
        f"{edition[0].title() if edition else 'World Contraceptive Use'}."
    )
    surveys, found = draft.catalogue.surveys, []
    for number, row in records(grid, index + has_two_rows, draft):
        cell = {role: row[position] for role, position in at.items()}
        if why := _why_skipped(cell):
            draft.skipped[why] += 1
            continue
        if not (iso3 := find_place(draft, cell.get("country", ""), cell["code"])):
            continue
        try:
            period = Period(*parse_period(f"{cell['start']}-{cell['end']}")[:2], _survey_type(cell))
        except BadValue as error:
            draft.refuse([number], draft.place("", grid.sheet), str(error))
            continue
        survey_id = surveys.with_period(period, iso3, DHS_CODE_BY_ISO3.get(iso3))
        found.append((period, iso3, survey_id, number, row, cell))
    seen = Counter[str]()
    for period, iso3, survey_id, number, row, cell in sorted(found, key=lambda f: f[0].label[4:]):
        survey_id = surveys.settled(surveys.by_id[survey_id])
        seen[survey_id] += 1
        if seen[survey_id] > 1:  # Another round in the same years.
            other = f"{iso3}{period.first}{period.survey_type}_{seen[survey_id]}"
            survey_id = surveys.keep(
                Survey(other, iso3, period.first, period.label, period.survey_type)
            )
        other_ages = draft.text("" if cell["ages"] == "15-49" else f"ages {cell['ages']}")
        more = {
            "estimator": other_ages,
            "derivation": other_ages,
            "note": draft.text(". ".join(filter(None, map(cell.get, ("title", "coverage"))))),
        }
        for column, quantity in columns.items():
            figures.add(survey_id, quantity, row[column], number, header[column], **more)


FORMAT = Format("UN World Contraceptive Use", _find_header, _read)
