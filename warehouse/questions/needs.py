"""The contraceptives that a plan takes."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from typing import TYPE_CHECKING

from loaders.errors import WarehouseError
from warehouse.database.reading import Database
from warehouse.questions.plan import words
from warehouse.questions.plan.assumptions import assumptions
from warehouse.questions.plan.result import Projection, years_of
from warehouse.questions.plan.table import count_unit
from warehouse.questions.wording import contraceptive_name
from warehouse.render.answer import Answer, View
from warehouse.render.records import as_rows, reader
from warehouse.render.table import Table, number

if TYPE_CHECKING:
    from warehouse.render.charts.style import Figure

_TITLES = {
    "users": "Users",
    "acceptors": "Acceptors a year",
    "commodities": "Commodities a year",
    "couple_years": "Couple-years of protection a year",
}


@dataclass(frozen=True)
class Supply:
    """A row of the table `contraceptive_needs`."""

    source: str
    country_iso3: str
    country: str
    scenario: str
    year: int
    contraceptive: str
    share_percent: float
    users: float
    acceptors: float | None
    commodities: float | None
    unit: str | None
    couple_years: float | None
    survey_source: str
    survey_id: str
    method: str


def _tables(supplies: list[Supply], is_short: bool) -> Iterator[Table]:
    years = sorted({supply.year for supply in supplies})
    for figure, title in _TITLES.items():
        thousands: dict[str, dict[int, float]] = defaultdict(dict)
        for supply in supplies:
            if (count := getattr(supply, figure)) is not None:
                unit = f" ({supply.unit})" if figure == "commodities" else ""
                thousands[contraceptive_name(supply.contraceptive) + unit][supply.year] = (
                    count / 1000
                )
        largest = max((count for own in thousands.values() for count in own.values()), default=0)
        spec = ",.0f" if largest >= 500 else ".1f"
        cells = [
            [name, *(number(own.get(y), spec) for y in years)] for name, own in thousands.items()
        ]
        if cells:
            yield Table(f"{title}, in thousands", ["Contraceptive", *map(str, years)], cells)


def _figure(supplies: list[Supply]) -> "Figure":
    from warehouse.render.charts import marks
    from warehouse.render.charts.style import Figure, named

    unit, size = count_unit(max(supply.users for supply in supplies))
    field = f"Users ({unit})"
    points = [
        {
            "Contraceptive": contraceptive_name(s.contraceptive),
            "Year": s.year,
            field: s.users / size,
        }
        for s in sorted(supplies, key=lambda supply: (supply.year, -supply.users))
    ]
    points = named(points, "Contraceptive")
    return Figure("Users by contraceptive", points, marks.lines(points, field, field))


VIEW = View[list[Supply]]("needs", as_rows, reader(Supply), _tables, _figure)


def _lacking(made: Projection) -> str:
    if made.tie is None:
        return "a survey with a TFR, prevalence and a method mix"
    if years_of(made.plan)[0].married_women is None:
        return "married_percent, by age or for ages 15-49, in any survey"
    if not (made.tie.mix or made.plan.goals.mix):
        return "a method mix, from a survey or from --mix"
    return "a TFR that some prevalence from 0 to 100% can give"


def _users(supplies: list[Supply]) -> str:
    first, last = (
        f"{words.people(sum(s.users for s in supplies if s.year == year))} in {year}"
        for year in (supplies[0].year, supplies[-1].year)
    )
    return f"Users go from {first} to {last}."


def needs(database: Database, made: Projection) -> Answer[list[Supply]]:
    supplies = reader(Supply)(list(made.plan.contraceptive_needs()))
    if not supplies:
        raise WarehouseError(
            f"The needs of {made.start.country} take {_lacking(made)}. There is none."
        )
    findings = [_users(supplies), *words.prevalence(made, years_of(made.plan))]
    caveats = assumptions(database, made, {supply.contraceptive for supply in supplies})
    return Answer(supplies, VIEW, words.title(made), findings, caveats, method=supplies[0].method)
