"""At which ages fertility changed."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

from loaders.errors import WarehouseError
from warehouse.database.reading import Database
from warehouse.questions.citations import citations
from warehouse.questions.decompose.surveys import Span
from warehouse.questions.scope import Scope, among
from warehouse.questions.selection import Selection
from warehouse.questions.wording import NEGLIGIBLE, rose_or_fell, signed
from warehouse.render.answer import Answer, View
from warehouse.render.records import as_rows, reader
from warehouse.render.table import Column, Table, number, tabulate
from warehouse.render.topics import limit

if TYPE_CHECKING:
    from warehouse.render.charts.style import Figure


@dataclass(frozen=True)
class AgeChange:
    source: str
    country_iso3: str
    country: str
    from_year: int
    to_year: int
    from_survey_id: str
    to_survey_id: str
    age: str
    change_births: float
    marriage_births: float | None
    marital_fertility_births: float | None
    from_label: str
    to_label: str

    @property
    def period(self) -> str:
        return f"{self.from_label} to {self.to_label}"


_SUMS = f"""
    with steps as (from questions.age_steps where country_iso3 = $iso3 and source = $source),
    span as (
        select min(from_year) filter ({among("$starts", "from_survey_id")}) as first_year,
            max(to_year) filter ({among("$ends", "to_survey_id")}) as last_year
        from steps
    ),
    sums as (
        select source, country_iso3, $country as country, first_year as from_year,
            last_year as to_year, arg_min(from_survey_id, steps.from_year) as from_survey_id,
            arg_max(to_survey_id, steps.to_year) as to_survey_id, age,
            sum(change_births) as change_births,
            if(count(marriage_births) = count(*), sum(marriage_births), null) as marriage_births,
            if(count(marriage_births) = count(*), sum(marital_fertility_births), null)
                as marital_fertility_births
        from steps, span where steps.from_year >= first_year and steps.to_year <= last_year
        group by source, country_iso3, first_year, last_year, age
        -- A survey may lack ages 45-49.
        having sum(steps.to_year - steps.from_year) = last_year - first_year
    )
    select sums.*, before.survey_label as from_label, after.survey_label as to_label
    from sums
    join surveys as before on from_survey_id = before.survey_id
    join surveys as after on to_survey_id = after.survey_id
    order by age
"""


def _sum(values: Sequence[float | None]) -> float | None:
    return None if None in values else sum(filter(None, values))


def _total(ages: list[AgeChange]) -> AgeChange:
    return replace(
        ages[0],
        age="Total",
        change_births=sum(age.change_births for age in ages),
        marriage_births=_sum([age.marriage_births for age in ages]),
        marital_fertility_births=_sum([age.marital_fertility_births for age in ages]),
    )


def _finding(ages: list[AgeChange]) -> str:
    first, total = ages[0], _total(ages)
    births = total.change_births
    largest = max(ages, key=lambda age: age.change_births * births)
    sentence = f"From {first.period} the rates by age add up to a TFR that {rose_or_fell(births)}."
    if abs(births) >= NEGLIGIBLE:
        sentence += f" Ages {largest.age} did most ({signed(largest.change_births)})."
    if largest is not first or abs(births) < NEGLIGIBLE:
        sentence += f" Ages {first.age} gave {signed(first.change_births)}."
    if total.marriage_births is not None:
        sentence += (
            f" Marriage gives {signed(total.marriage_births)}, and the fertility of married women "
            f"{signed(births - total.marriage_births)}."
        )
    return sentence


def _tables(ages: list[AgeChange], is_short: bool) -> Iterator[Table]:
    columns: list[Column[AgeChange]] = [
        Column("Age", lambda age: age.age),
        Column("Births", lambda age: number(age.change_births, "+.3f")),
        Column("Marriage", lambda age: number(age.marriage_births, "+.3f")),
        Column("Marital fertility", lambda age: number(age.marital_fertility_births, "+.3f")),
    ]
    yield tabulate(f"Change in TFR by age, {ages[0].period}", columns, [*ages, _total(ages)])


def _figure(ages: list[AgeChange]) -> "Figure":
    from warehouse.render.charts.bars import bar_figure, step_bar

    bars = [step_bar(age.age, 0, age.change_births) for age in ages]
    return bar_figure(f"Change in TFR by age, {ages[0].period}", bars)


VIEW = View[list[AgeChange]]("ages", as_rows, reader(AgeChange), _tables, _figure)


def by_age(database: Database, span: Span, selection: Selection) -> Answer[list[AgeChange]]:
    if span.dimension != "total" or span.basis == "predicted":
        raise WarehouseError(
            "--ages is of the nation's observed rates. Leave out --by and --basis."
        )
    source, country = selection.source or selection.merged.source, span.country
    ages = database.records(
        AgeChange,
        _SUMS,
        iso3=country.iso3,
        country=country.name,
        source=source,
        starts=span.starts,
        ends=span.ends,
    )
    if not ages:
        raise WarehouseError(
            f"Source {source} has no two surveys of {country.name} with fertility by age. "
            f"`warehouse fetch {country.iso3}` gets the DHS Program's."
        )
    caveats: list[str] = []
    if any(age.marriage_births is None for age in ages):
        caveats.append(limit("Marriage's part is unknown: some surveys lack marriage by age."))
    populations = database.column(
        """select population_id from populations where source = $source and dimension = 'total'
        and survey_id in ($first, $last)""",
        source=source,
        first=ages[0].from_survey_id,
        last=ages[0].to_survey_id,
    )
    caveats += citations(database, populations, caveats=False)
    title = Scope(country).heading(source)
    return Answer(ages, VIEW, title, [_finding(ages)], caveats, database.warnings)
