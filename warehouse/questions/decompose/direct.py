"""Changes under one source and method, straight from one survey to another."""

import math
from collections import defaultdict
from collections.abc import Mapping, Sequence
from itertools import groupby, pairwise
from typing import NamedTuple

from warehouse.database.reading import Database
from warehouse.questions.decompose.result import Basis, Change, component_named
from warehouse.questions.decompose.surveys import Pair, Span, Survey
from warehouse.questions.errors import Errors, Side, Variances, read_variances, step_errors
from warehouse.questions.parts import DETERMINANTS, Component, Evidence, Part
from warehouse.questions.scope import among
from warehouse.questions.selection import Choice

_IN_SPAN = f"""country_iso3 = $iso3 and dimension = $dimension and basis = coalesce($basis, basis)
    and {among("$starts", "from_survey_id")} and {among("$ends", "to_survey_id")}"""
_INDICES = {cause: index for index, cause in DETERMINANTS.items()}


class _Known(NamedTuple):
    series_id: int
    from_year: int
    to_year: int
    indices_known: int


class _Stored(NamedTuple):
    """A row of `decomposition` or of `exact_decomposition`."""

    series_id: int
    from_year: int
    to_year: int
    basis: Basis
    component: str
    change_births: float | None
    change_percent_se: float | None
    is_consecutive: bool
    is_partial: bool
    has_method_break: bool
    caveat: str | None


def _parameters(span: Span) -> dict[str, object]:
    names = ("dimension", "starts", "ends", "basis")
    return {"iso3": span.country.iso3} | {name: getattr(span, name) for name in names}


def with_pairs(database: Database, span: Span) -> list[Choice]:
    """The sources and methods that have a pair, best first, by the indices that it shares."""
    return database.records(
        Choice,
        f"""select source, method, is_merged, max(to_year) as last_year,
            bool_and(is_estimate) as is_estimate, arg_max(survey_label, to_year) as last_label
        from (from questions.survey_pairs where {_IN_SPAN}) as pairs
        join (
            select population_id as to_population_id, method, survey_class, is_estimate, is_merged,
                survey_label, rank
            from questions.rankings where country_iso3 = $iso3
        ) using (to_population_id, method)
        group by all order by is_merged desc, min((survey_class, -pairs.indices_known, rank))""",
        **_parameters(span),
    )


def widest_pairs(
    database: Database, span: Span, chosen: Choice, surveys: Mapping[int, Sequence[Survey]]
) -> list[Pair]:
    """Each series' widest span among those with the most indices, and the steps of that span."""
    known = database.records(
        _Known,
        f"""select distinct series_id, from_year, to_year, indices_known from questions.survey_pairs
        where {_IN_SPAN} and source = $source and method = $method order by all""",
        **_parameters(span),
        source=chosen.source,
        method=chosen.method,
    )
    pairs = []
    for series_id, group in groupby(known, lambda pair: pair.series_id):
        own, by_year = list(group), {survey.end.year: survey for survey in surveys[series_id]}
        whole = max(own, key=lambda p: (p.indices_known, p.to_year - p.from_year, p.to_year))
        pairs.append(Pair(by_year[whole.from_year], by_year[whole.to_year], True))
        alike = [pair for pair in own if pair.indices_known == whole.indices_known]
        years = sorted({year for pair in alike for year in (pair.from_year, pair.to_year)})
        if span.has_steps:
            steps = (step for step in pairwise(years) if step != (whole.from_year, whole.to_year))
            pairs += [Pair(by_year[first], by_year[last], False) for first, last in steps]
    return pairs


def _evidence(pair: Pair, name: Component) -> Evidence:
    """The weaker of its two ends'."""
    ends = {survey.evidence.get(_INDICES.get(name, "")) for survey in (pair.before, pair.after)}
    weak = (Evidence.ESTIMATE, Evidence.LINKED, Evidence.ASSUMED)
    return next((evidence for evidence in weak if evidence in ends), Evidence.MEASURED)


def _errors(pair: Pair, parts: Sequence[Part], variances: Sequence[Variances]) -> Errors:
    before, after = (
        Side(
            survey.tfr or math.nan,
            own,
            [
                i
                for i, kind in survey.evidence.items()
                if kind in (Evidence.LINKED, Evidence.ESTIMATE)
            ],
        )
        for survey, own in zip((pair.before, pair.after), variances, strict=True)
    )
    return step_errors(
        before, after, [_INDICES.get(p.component, "") for p in parts if p.is_determinant]
    )


def _change(
    pair: Pair, method: str, stored: Sequence[_Stored], variances: Sequence[Variances]
) -> Change:
    first, parts, percent_errors = stored[0], [], {}
    for row in stored:
        name = component_named(row.component)
        births = math.nan if row.change_births is None else row.change_births
        parts.append(Part(name, births, evidence=_evidence(pair, name)))
        if row.change_percent_se is not None:
            percent_errors[name] = row.change_percent_se
    is_observed = first.basis == "observed"
    from_tfr = (pair.before.tfr if is_observed else pair.before.tfr_predicted) or math.nan
    errors = Errors({name: se * from_tfr / 100 for name, se in percent_errors.items()}, False)
    if is_observed and first.change_births is not None:
        errors = _errors(pair, parts, variances)
    return Change(
        pair.after.series,
        method,
        first.basis,
        pair.before.end,
        pair.after.end,
        from_tfr,
        {
            p.component: p._replace(standard_error=errors.by_component.get(p.component))
            for p in parts
        },
        pair.is_whole_span,
        first.is_consecutive,
        first.is_partial,
        has_method_break=first.has_method_break,
        caveat=first.caveat,
        wanted_births=pair.wanted_births if is_observed else None,
        is_error_typical=errors.is_typical,
        percent_errors=percent_errors,
    )


def read_changes(
    database: Database, span: Span, chosen: Choice, pairs: Sequence[Pair], is_exact: bool
) -> list[Change]:
    """Each pair's change on each basis that it has."""
    table = "decomposition"
    if is_exact:
        table = "(select *, null as change_percent_se from exact_decomposition)"
    stored: dict[tuple[int, int, int], list[_Stored]] = defaultdict(list)
    for row in database.records(
        _Stored,
        f"""select {", ".join(_Stored._fields)} from {table}
        where country_iso3 = $iso3 and dimension = $dimension and source = $source
            and method = $method and basis = coalesce($basis, basis)
        order by basis desc, component_order""",
        iso3=span.country.iso3,
        dimension=span.dimension,
        source=chosen.source,
        method=chosen.method,
        basis=span.basis,
    ):
        stored[row.series_id, row.from_year, row.to_year].append(row)
    ids = {survey.end.population_id for pair in pairs for survey in (pair.before, pair.after)}
    known = read_variances(database, ids) if span.basis != "predicted" else {}
    changes = []
    for pair in pairs:
        ends = (pair.before.end, pair.after.end)
        variances = [known.get((end.population_id, chosen.method), {}) for end in ends]
        for _, rows in groupby(stored[pair.key], lambda row: row.basis):
            changes.append(_change(pair, chosen.method, list(rows), variances))
    return changes
