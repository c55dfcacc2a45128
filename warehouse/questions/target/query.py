"""Solve for each lever, and set the pace that prevalence needs against paces achieved."""

import math
from dataclasses import replace
from statistics import median

from loaders.errors import WarehouseError
from loaders.observations.vocabulary import Quantity
from warehouse.database.reading import Database
from warehouse.questions.scope import IN_SERIES, Population, Scope, constants
from warehouse.questions.selection import Choice
from warehouse.questions.target.result import LeverOrder, Need
from warehouse.render.records import field_names

# The country's own pace is over about this many years.
_RECENT_YEARS = 10
# Another country's step counts if it began within this many points of her prevalence.
NEAR_POINTS = 10
_WITH_PREVALENCE = "is_in_series and survey_class = 1 and cpr_percent is not null"


def solve(database: Database, scope: Scope, chosen: Choice, tfr: float | None) -> list[Need]:
    from warehouse.formulas.targets import targets

    populations = database.records(
        Population,
        f"""select {", ".join(field_names(Population))} from populations
        where {IN_SERIES} and source = $source and survey_id = $survey_id""",
        **scope.series,
        source=chosen.source,
        survey_id=chosen.survey_id,
    )
    by_id = {population.population_id: population for population in populations}
    calculations = database.rows(
        """from questions.calculations
        where is_reported and method = $method and list_contains($ids, population_id)
        order by population_id""",
        method=chosen.method,
        ids=list(by_id),
    )
    columns = {name: [row[name] for row in calculations] for name in calculations[0]}
    demands = dict(zip(columns["population_id"], columns["demand_percent"], strict=True))
    k = constants(database)
    table = targets(columns, k, k["replacement_tfr"] if tfr is None else tfr)
    needs = []
    for population_id, *values in zip(*(one.tolist() for one in table.values()), strict=True):
        cells = (None if isinstance(v, float) and math.isnan(v) else v for v in values)
        need = Need(*vars(by_id[population_id]).values(), *cells, "", None)  # type: ignore[call-arg]
        demand = demands[population_id] if need.lever_order == LeverOrder.PREVALENCE else None
        setting = Quantity(need.lever, need.age or "").header
        needs.append(replace(need, setting=setting, demand_percent=demand))
    return needs


def _with_own_pace(database: Database, need: Need, prevalence: float) -> Need:
    earlier = database.tuples(
        f"""select survey_label, survey_year, cpr_percent from questions.described_populations
        where {IN_SERIES} and source = $source and {_WITH_PREVALENCE} and survey_year < $year
        order by abs($year - survey_year - $years), survey_year limit 1""",
        iso3=need.country_iso3,
        dimension=need.dimension,
        subgroup=need.subgroup,
        source=need.source,
        year=need.survey_year,
        years=_RECENT_YEARS,
    )
    if not earlier:
        return need
    [(label, year, before)] = earlier
    pace = (prevalence - before) / (need.survey_year - year)
    return replace(need, own_points_per_year=pace, own_from_label=label)


def _others_paces(database: Database, need: Need) -> list[float]:
    return database.column(
        f"""select (lead(cpr_percent) over later - cpr_percent)
            / (lead(survey_year) over later - survey_year) as pace
        from questions.described_populations
        where is_merged and dimension = 'total' and is_country and country_iso3 != $iso3
            and {_WITH_PREVALENCE}
        window later as (partition by series_id order by survey_year)
        qualify pace is not null and abs(cpr_percent - $prevalence) <= $near""",
        iso3=need.country_iso3,
        prevalence=need.current_value,
        near=NEAR_POINTS,
    )


def with_pace(database: Database, need: Need, year: int) -> Need:
    if year <= need.survey_year:
        raise WarehouseError(f"--year {year} must be later than the survey of {need.survey_label}.")
    need = replace(need, target_year=year)
    if not need.is_prevalence or need.required_value is None or need.current_value is None:
        return need
    needed = (need.required_value - need.current_value) / (year - need.survey_year)
    paces = _others_paces(database, need)
    return replace(
        _with_own_pace(database, need, need.current_value),
        needed_points_per_year=needed,
        other_steps=len(paces),
        other_steps_as_fast=sum(pace >= needed for pace in paces),
        other_median_points_per_year=median(paces) if paces else None,
    )


def lacking_for_contraception(database: Database, need: Need) -> list[str]:
    """The inputs without which prevalence is no lever."""
    [(prevalence, effectiveness, is_used)] = database.tuples(
        """select cpr_percent, effectiveness, uses_prevalence from questions.calculations
        where population_id = $id and method = $method""",
        id=need.population_id,
        method=need.method,
    )
    if prevalence is None:
        return ["prevalence"]
    return ["the use of each method"] if effectiveness is None and is_used else []
