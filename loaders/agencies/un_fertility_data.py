"""The UN's World Fertility Data: the TFR and rates by age from surveys, censuses and registers."""

from loaders.agencies.estimates import Figures, find_place
from loaders.agencies.listed_surveys import UN, ListedSurveys, is_of_a_part, survey_type
from loaders.cells.formats import Format, find_row, positions, records
from loaders.cells.grid import Grid
from loaders.errors import BadFile, BadValue
from loaders.observations.batch import Draft
from loaders.observations.names import fold
from loaders.observations.options import Options
from loaders.observations.surveys import ESTIMATE, Period, parse_period, survey_in_title
from loaders.observations.vocabulary import AGE_GROUPS, Quantity

_ROLES = {
    "country": {"country", "country or area"},
    "code": {"iso code"},
    # The middle of the years that the rates are of, which end at the survey.
    "year": {"year", "reference", "reference year"},
    "kind": {"source type"},
    "programme": {"source"},
    "title": {"survey name"},
    "coverage": {"note on country or population"},
    "on_ages": {"note on age"},
    "on_methods": {"note on methods"},
}
_QUANTITIES = {fold(age): Quantity("asfr_per_1000", age) for age in AGE_GROUPS}
_QUANTITIES["total fertility"] = Quantity("tfr")
_Cells = dict[str, str]


def _find_header(grid: Grid, options: Options) -> int | None:
    return find_row(
        grid, {"total fertility"}, *(_ROLES[role] for role in ("country", "kind", "title"))
    )


def _period(cell: _Cells) -> Period:
    """A census or a register is no survey, so it is stored as an estimate of its year."""
    years = survey_in_title(cell["title"])[0]
    if fold(cell["kind"]) != "survey" or not years:
        return parse_period(cell["year"])._replace(survey_type=ESTIMATE)
    return parse_period(years)._replace(
        survey_type=survey_type(cell.get("programme", ""), cell["title"])
    )


def _why_skipped(cell: _Cells) -> str:
    if is_of_a_part(cell.get("coverage", "")):
        return "rows of part of a country"
    if "years before the survey" in fold(cell.get("on_methods", "")):
        return "rows of periods long before their survey"
    return ""


def _read(grid: Grid, index: int, draft: Draft, options: Options) -> None:
    # A second header row names the ages, under a heading that spans them.
    top, under = grid.row(index), grid.row(min(index + 1, len(grid.codes) - 1))
    has_two_rows = any(fold(cell) in _QUANTITIES for cell in under)
    header = [low or high for low, high in zip(under, top, strict=True)] if has_two_rows else top
    at, figures, surveys = (
        positions(header, **_ROLES),
        Figures(draft, grid.sheet),
        ListedSurveys(draft),
    )
    if not {"year", "country", "kind", "title"} <= at.keys():
        raise BadFile(f"{draft.name}: this table of World Fertility Data lacks its column Year.")
    columns = {
        i: _QUANTITIES[fold(text)] for i, text in enumerate(header) if fold(text) in _QUANTITIES
    }
    chosen: dict[tuple[str, Period, str], tuple[int, list[str], _Cells]] = {}
    for number, row in records(grid, index + has_two_rows, draft):
        cell = {role: row[position] for role, position in at.items()}
        if why := _why_skipped(cell):
            draft.skipped[why] += 1
        elif iso3 := find_place(draft, cell["country"], cell.get("code")):
            try:
                period = _period(cell)
            except BadValue as error:
                draft.refuse([number], draft.place("", grid.sheet), str(error))
                continue
            key = iso3, period, "" if period.survey_type == ESTIMATE else fold(cell["title"])
            # Of one survey's rows, the latest is of the years just before it.
            draft.skipped["further rows of one survey or year"] += key in chosen
            if key not in chosen or cell["year"] > chosen[key][2]["year"]:
                chosen[key] = number, row, cell
    for (iso3, period, _), (number, row, cell) in chosen.items():
        survey_id = surveys.add(iso3, period)
        said = (
            cell["title"] or cell["kind"],
            *map(cell.get, ("coverage", "on_ages", "on_methods")),
        )
        note = draft.text(". ".join(text.rstrip(".") for text in said if text))
        for column, quantity in columns.items():
            figures.add(survey_id, quantity, row[column], number, header[column], note=note)


FORMAT = Format(
    "UN World Fertility Data", _find_header, _read, citation=f"{UN} World Fertility Data."
)
