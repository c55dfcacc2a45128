"""The survey that a target or a simulation starts from. Both choose alike, so that they agree."""

from typing import NamedTuple

from warehouse.database.reading import Database
from warehouse.questions.scope import IN_SCOPE, Scope, find_scope
from warehouse.questions.selection import Choice, Selection
from warehouse.questions.wording import tfr_text, whole_percent
from warehouse.render.topics import limit

ALL_ELSE_FIXED = "This holds all else fixed, so it is arithmetic and not a forecast."
# Each source and method offers its latest survey that has a TFR and a lever.
_CANDIDATES = f"""
    select source, method, is_merged, duration_measure, bool_and(is_estimate) as is_estimate,
        first(survey_id order by latest desc) as survey_id,
        first(survey_year order by latest desc) as last_year,
        first(survey_label order by latest desc) as last_label
    from (
        select *, (has_lever, is_in_series, survey_year, survey_id) as latest
        from questions.rankings where is_reported and {IN_SCOPE}
    ) join methods using (method)
    group by all order by bool_or(has_lever) desc, min(rank)
"""


class Demand(NamedTuple):
    percent: float
    when: str


def candidates(database: Database, scope: Scope) -> list[Choice]:
    return database.records(Choice, _CANDIDATES, **scope.parameters)


def choose(
    database: Database,
    country: str,
    by: str | None,
    subgroup: str | None,
    survey: str | int | None,
    selection: Selection,
) -> tuple[Scope, list[Choice]]:
    """What was asked about, and the sources, methods and surveys that fit it, best first."""
    scope = find_scope(database, country, by, subgroup, survey)
    what = " ".join(str(part) for part in (scope.country.name, subgroup, survey) if part)
    return scope, selection.fitting(candidates(database, scope), f"indices for {what}")


def demand(database: Database, population_id: int, method: str) -> Demand | None:
    """Prevalence plus unmet need, if both are known."""
    rows = database.tuples(
        """select demand_percent, unmet_need_source, source, survey_label
        from questions.calculations join populations using (population_id)
        where population_id = $id and method = $method and demand_percent is not null""",
        id=population_id,
        method=method,
    )
    if not rows:
        return None
    percent, unmet_need_source, source, survey_label = rows[0]
    whose = "" if unmet_need_source == source else f" from source {unmet_need_source}"
    return Demand(percent, f"{survey_label} (use plus unmet need{whose})")


def against_demand(prevalence: float, demand: Demand | None) -> str:
    start = f"A prevalence of {whole_percent(prevalence)}%"
    if demand is None:
        return f"{start} cannot be set against demand, since unmet need is unknown."
    words = f"demand, which was {whole_percent(demand.percent)}% in {demand.when}"
    points = whole_percent(prevalence) - whole_percent(demand.percent)
    if points <= 0:
        return f"{start} is within {words}."
    return (
        f"{start} is {points} point{'s' if points > 1 else ''} above {words}. That would take a "
        "change in what women want, and not only in services."
    )


def against_wanted(database: Database, population_id: int, tfr: float | None) -> list[str]:
    """One sentence, if a TFR is below what the women of the same survey wanted."""
    wanted = database.value(
        """select wanted_tfr from questions.described_populations
        semi join (from populations where population_id = $id)
            using (survey_id, dimension, subgroup)
        where is_merged""",
        id=population_id,
    )
    if wanted is None or tfr is None or round(tfr, 2) >= wanted:
        return []
    return [
        limit(
            f"A TFR of {tfr_text(tfr)} is below the wanted fertility of this survey, "
            f"{tfr_text(wanted)}: women would have to want fewer children."
        )
    ]
