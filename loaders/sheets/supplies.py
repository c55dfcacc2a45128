"""A sheet of supply factors: contraceptive, measure and value, with no survey."""

import math
import re

from loaders.cells.formats import Format, find_row, positions, records
from loaders.cells.grid import Grid
from loaders.cells.numbers import parse_number
from loaders.errors import BadValue, quoted
from loaders.observations.batch import Draft
from loaders.observations.countries import find_country, is_country
from loaders.observations.options import Options
from loaders.observations.plan_figures import PLAN_MEASURES, PlanFigure, find_measure
from loaders.observations.vocabulary import parse_contraceptive

_FACTORS = [name for name, row in PLAN_MEASURES.items() if row["by"] == "contraceptive"]
_ROLES = {name: {name} for name in ("contraceptive", "measure", "value", "variant")}
_ROLES |= {"country": {"country", "country iso3"}, "citation": {"citation", "source", "note"}}


def _factor(text: str) -> str | None:
    return found[0] if (found := find_measure(text)) and found[0] in _FACTORS else None


def _find_header(grid: Grid, options: Options) -> int | None:
    index = find_row(grid, {"contraceptive"}, {"measure"}, {"value"})
    if index is None or find_row(grid, {"survey", "year", "survey id"}) == index:
        return None
    return index if any(map(_factor, grid.texts)) else None


def _read(grid: Grid, index: int, draft: Draft, options: Options) -> None:
    at, variants = positions(grid.row(index), **_ROLES), dict[PlanFigure, str]()
    place = draft.place("", grid.sheet)
    for number, row in records(grid, index, draft):
        cells = dict.fromkeys(_ROLES, "") | {role: row[column] for role, column in at.items()}
        # A variant such as 'India and Nepal' says where it holds.
        places = re.split(r", | and ", cells["variant"])
        if not all(map(is_country, places)):
            places = [cells["country"] or options.country]
        try:
            if (measure := _factor(cells["measure"])) is None:
                raise BadValue(f"{quoted(cells['measure'])} is not one of {', '.join(_FACTORS)}.")
            contraceptive = parse_contraceptive(cells["contraceptive"])
            value = parse_number(cells["value"]).value
            countries = [name and find_country(name) for name in places]
        except BadValue as error:
            draft.refuse([number], place, str(error))
            continue
        for iso3 in countries:
            figure = PlanFigure(iso3, 0, measure, contraceptive=contraceptive)
            if math.isnan(value):
                draft.skipped["missing values"] += 1
            elif variants.setdefault(figure, cells["variant"]) != cells["variant"]:
                draft.skip("variants after a contraceptive's first", cells["variant"])
            else:
                draft.add_for_plans(figure, value, number, place, cells["citation"])


FORMAT = Format("supply factors", _find_header, _read)
