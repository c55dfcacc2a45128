"""The rows of a decomposition: summed from the merged record's steps, or of one source."""

from itertools import groupby, pairwise
from typing import Literal, NamedTuple

from warehouse.answers import request
from warehouse.answers.choice import RANKING, Choice
from warehouse.answers.places import Country
from warehouse.database.reading import Database, Row

Basis = Literal["predicted", "observed"]


class Span(NamedTuple):
    """What a decomposition is of. None stands for any."""

    country: Country
    dimension: str = "total"
    starts: list[str] | None = None
    ends: list[str] | None = None
    basis: Basis | None = None

    @property
    def parameters(self) -> dict[str, object]:
        fields: dict[str, object] = self._asdict()
        del fields["country"]
        return fields | {"iso3": self.country.iso3}

    @property
    def has_steps(self) -> bool:
        """A nation's whole span is given with each step of it."""
        return self.dimension == "total" and not (self.starts or self.ends)


class Pair(NamedTuple):
    """Two surveys of one series."""

    series_id: int
    from_year: int
    to_year: int
    is_whole_span: bool = False
    indices_known: int = 0


_ENDS = f"""{request.among("$starts", "from_survey_id")}
    and {request.among("$ends", "to_survey_id")}"""
_IN_SPAN = f"""country_iso3 = $iso3 and dimension = $dimension and basis = coalesce($basis, basis)
    and {_ENDS}"""
_PAIRS = """(
    select unnest($series::integer[]) as series_id, unnest($from_years::integer[]) as from_year,
        unnest($to_years::integer[]) as to_year, unnest($wholes::boolean[]) as is_whole_span
)"""


def _columns(pairs: list[Pair]) -> dict[str, object]:
    """The parameters of `_PAIRS`."""
    names = ("series", "from_years", "to_years", "wholes")
    return {name: [pair[index] for pair in pairs] for index, name in enumerate(names)}


def ranked(database: Database, span: Span) -> list[Choice]:
    """The sources and methods that have a pair, best first, by the indices that it shares."""
    return database.records(
        Choice,
        f"""select source, method, is_merged, max(to_year) as last_year,
            bool_and(is_estimate) as is_estimate, arg_max(survey_label, to_year) as last_label
        from (from intermediate.int_intervals where is_known and {_IN_SPAN}) as pairs
        join (
            select population_id as to_population_id, method, survey_class, is_estimate, is_merged,
                survey_label, rank
            from {RANKING} where country_iso3 = $iso3
        ) using (to_population_id, method)
        group by all order by is_merged desc, min((survey_class, -pairs.indices_known, rank))""",
        **span.parameters,
    )


def first_order_pairs(database: Database, span: Span, chosen: Choice) -> list[Pair]:
    """Each series' widest span among those with the most indices, and the steps of that span."""
    known = database.records(
        Pair,
        f"""select distinct series_id, from_year, to_year, indices_known
        from intermediate.int_intervals
        where is_known and {_IN_SPAN} and source = $source and method = $method order by all""",
        **span.parameters,
        source=chosen.source,
        method=chosen.method,
    )
    pairs = []
    for series_id, group in groupby(known, lambda pair: pair.series_id):
        own = list(group)
        whole = max(own, key=lambda p: (p.indices_known, p.to_year - p.from_year, p.to_year))
        pairs.append(whole._replace(is_whole_span=True))
        alike = [pair for pair in own if pair.indices_known == whole.indices_known]
        years = sorted({year for pair in alike for year in (pair.from_year, pair.to_year)})
        if span.has_steps:
            steps = (step for step in pairwise(years) if step != (whole.from_year, whole.to_year))
            pairs += [Pair(series_id, *step) for step in steps]
    return pairs


def chained_pairs(database: Database, span: Span, merged: Choice) -> list[Pair]:
    """Each merged series from its first step to its last, or between the surveys asked for."""
    parameters = span.parameters
    del parameters["basis"]
    return database.records(
        Pair,
        f"""with steps as (
            select distinct series_id, from_year, to_year, from_survey_id, to_survey_id,
                $source as source
            from intermediate.int_steps where country_iso3 = $iso3 and dimension = $dimension
        ),
        wholes as (
            select series_id,
                min(from_year) filter ({request.among("$starts", "from_survey_id")}) as from_year,
                max(to_year) filter ({request.among("$ends", "to_survey_id")}) as to_year
            from steps group by series_id
        )
        select *, true as is_whole_span from wholes where from_year < to_year
        union all
        select series_id, from_year, to_year, false
        from steps anti join wholes using (series_id, from_year, to_year) where $has_steps""",
        **parameters,
        source=merged.source,
        has_steps=span.has_steps,
    )


# The sums of steps, as rows of `decomposition`. They are exact, so the interaction is zero.
_SUMS = f"""
    with pairs as {_PAIRS},
    parts as (
        select pairs.*, if(component = 'unexplained', 'fecundity', component) as component,
            sum(change_births order by steps.from_year) as change_births,
            count(*) as steps_known, bool_or(is_interpolated) as is_interpolated,
            min(steps.from_year) as known_from_year, max(steps.to_year) as known_to_year
        from pairs join intermediate.int_steps as steps using (series_id)
        where steps.from_year >= pairs.from_year and steps.to_year <= pairs.to_year
        group by all
    ),
    wholes as (
        select series_id, from_year, to_year, max(steps_known) as steps,
            count(*) < 5 or min(steps_known) < steps as is_partial
        from parts group by all
    ),
    every_part as (
        from parts
        union all by name select *, 'total' as component from pairs
        union all by name select *, 'interaction' as component, 0 as change_births from pairs
    )
    select series.*, $method as method, from_year, to_year, before.survey_id as from_survey_id,
        after.survey_id as to_survey_id, 'observed' as basis, component, component_order,
        coalesce(every_part.change_births, after.tfr - before.tfr) as births,
        100 * births / before.tfr as change_percent,
        if(
            component = 'total',
            100 * sqrt((before.tfr_se * after.tfr / before.tfr) ** 2 + after.tfr_se ** 2)
                / before.tfr,
            null
        ) as change_percent_se,
        100 * births / nullif(round(abs(after.tfr - before.tfr), 12), 0) as share_percent,
        births as change_births, steps = 1 as is_consecutive, is_partial,
        false as has_method_break, every_part.is_interpolated, known_from_year, known_to_year,
        steps_known < steps as is_part_of_span
    from every_part join wholes using (series_id, from_year, to_year)
    join components using (component) join intermediate.int_series as series using (series_id)
    join intermediate.int_indicators as before
        on before.series_id = series.series_id and before.survey_year = from_year
    join intermediate.int_indicators as after
        on after.series_id = series.series_id and after.survey_year = to_year
    where before.is_in_series and after.is_in_series
"""


def rows(
    database: Database,
    span: Span,
    chosen: Choice,
    pairs: list[Pair],
    is_exact: bool,
    is_chained: bool,
) -> list[Row]:
    """One row per pair, basis and component. A whole span comes before its steps."""
    table = "exact_decomposition" if is_exact else "decomposition"
    changes = f"""from {table} where country_iso3 = $iso3 and method = $method
        and basis = coalesce($basis, basis)"""
    if is_chained:
        unwanted = "births, change_percent_se" if is_exact else "births"
        changes += f""" and basis = 'predicted' union all by name
            select * exclude ({unwanted}) from ({_SUMS})"""
        if is_exact:
            changes += " where component != 'interaction'"
    return database.rows(
        f"""with wanted as (
            select population_id, value as wanted_tfr from measures
            where measure = 'wanted_tfr' and country_iso3 = $iso3 and source = $source
        ),
        surveys as (
            select series_id, survey_id, populations.survey_label, population_id, is_parent,
                parent_subgroup, level, is_disjoint, tfr_observed, tfr_predicted, wanted_tfr
            from (
                from intermediate.int_populations where country_iso3 = $iso3 and source = $source
            ) as populations
            left join (
                select population_id, tfr_observed, tfr_predicted from intermediate.int_indices
                where method = $method and purpose = 'survey'
            ) using (population_id)
            left join wanted using (population_id)
        )
        select changes.*, before.survey_label as from_label, after.survey_label as to_label,
            is_whole_span, after.is_parent, after.parent_subgroup, after.level,
            if(basis = 'observed', before.tfr_observed, before.tfr_predicted) as from_tfr,
            after.is_disjoint, before.population_id as from_population_id,
            after.population_id as to_population_id,
            if(
                component = 'total' and basis = 'observed',
                after.wanted_tfr - before.wanted_tfr,
                null
            ) as wanted_births,
            change_births - wanted_births as unwanted_births
        from ({changes}) as changes join {_PAIRS} using (series_id, from_year, to_year)
        join surveys as before
            on changes.series_id = before.series_id and from_survey_id = before.survey_id
        join surveys as after
            on changes.series_id = after.series_id and to_survey_id = after.survey_id
        order by sort_order, not is_whole_span, from_year, basis desc, component_order""",
        **_columns(pairs),
        iso3=span.country.iso3,
        source=chosen.source,
        method=chosen.method,
        basis=span.basis,
    )
