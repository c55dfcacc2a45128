"""What the agencies' tables share: series, codes of countries, and figures by year or period."""

import math
import re

from loaders.cells.numbers import parse_number
from loaders.errors import BadValue
from loaders.observations.batch import Draft
from loaders.observations.catalogue import Population
from loaders.observations.countries import find_country, from_code, is_country
from loaders.observations.names import fold
from loaders.observations.surveys import ESTIMATE, parse_period
from loaders.observations.vocabulary import Quantity


def skip_series(draft: Draft, label: str, count: int = 1) -> None:
    if re.search(r"(contracept|unmet).*\b(all|unmarried|of women)\b", fold(label)):
        draft.skip("figures that are not of married women", label, count)
    elif re.search(r"\bproject(ed|ions?)\b", fold(label)):
        draft.skip("projected figures", label, count)
    else:
        draft.skip("figures of series that no index uses", label, count)


def find_place(draft: Draft, name: str, code: str | None, count: int = 1) -> str | None:
    """A country's ISO3 code. With no code, its name decides. Anything else is skipped."""
    iso3 = from_code(code or "")
    if not code and is_country(name):
        iso3 = find_country(name)
    if iso3 is None:
        draft.skip(
            "figures of aggregates, and of places with no ISO code", name or code or "", count
        )
    return iso3


class Figures:
    """Adds one grid's cells to a draft."""

    def __init__(self, draft: Draft, sheet: str) -> None:
        self.draft, self.sheet = draft, sheet
        self._ids: dict[tuple[str, str], str] = {}

    def estimate(
        self, iso3: str, years: str, quantity: Quantity, text: str, row: int, column: str
    ) -> None:
        if (iso3, years) not in self._ids:
            try:
                period = parse_period(years)._replace(survey_type=ESTIMATE)
            except BadValue as error:
                return self.draft.refuse([row], self.draft.place("", self.sheet), str(error))
            self._ids[iso3, years] = self.draft.catalogue.surveys.with_period(period, iso3, None)
        return self.add(self._ids[iso3, years], quantity, text, row, column)

    def add(
        self, survey_id: str, quantity: Quantity, text: str, row: int, column: str, **more: int
    ) -> None:
        place = self.draft.place(f"column {column}", self.sheet)
        try:
            value = parse_number(text).value
        except BadValue as error:
            self.draft.refuse([row], place, str(error))
            return
        if math.isnan(value):
            self.draft.skipped["missing values"] += bool(text)
        else:
            nation = Population(survey_id, "total", "Total", position=1)
            self.draft.add(nation, quantity, value, row=row, place=place, **more)
