"""How far other sources and methods bear a decomposition out."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from loaders.observations.names import listed
from warehouse.database.reading import Database
from warehouse.questions.decompose.result import Change, Series, component_named
from warehouse.questions.parts import CAUSES, Component, Part, Split
from warehouse.questions.wording import NEGLIGIBLE, signed


class Estimate(NamedTuple):
    """One source's and method's part of one change. The default answer is one of them."""

    source: str
    method: str
    series_id: int
    from_year: int
    to_year: int
    component: Component
    births: float
    is_default: bool


def read_estimates(database: Database, series: Series) -> dict[tuple[int, int], list[Estimate]]:
    """By first and last year. An abortion part that is zero by assumption is no estimate."""
    found = defaultdict(list)
    for *head, component, births, is_default in database.tuples(
        """select source, method, series_id, from_year, to_year, component, change_births,
            is_default
        from questions.estimates
        where country_iso3 = $iso3 and dimension = $dimension and subgroup = $subgroup
            and (component != 'abortion' or change_births != 0)
        order by component_order, not is_default, source, method""",
        iso3=series.country_iso3,
        dimension=series.dimension,
        subgroup=series.subgroup,
    ):
        estimate = Estimate._make([*head, component_named(component), births, is_default])
        found[estimate.from_year, estimate.to_year].append(estimate)
    return found


def is_disputed(births: Sequence[float]) -> bool:
    return bool(births) and min(births) <= -NEGLIGIBLE and max(births) >= NEGLIGIBLE


def _other_leaders(main: Part, estimates: Iterable[Estimate]) -> list[str]:
    by_source: dict[tuple[str, str], dict[Component, Part]] = defaultdict(dict)
    for one in estimates:
        by_source[one.source, one.method][one.component] = Part(one.component, one.births)
    others = []
    for (source, method), parts in by_source.items():
        if main.component in parts and Component.TOTAL in parts:
            causes = [part for name, part in parts.items() if name in CAUSES]
            leader = Split(parts[Component.TOTAL], causes, None).main_cause
            if leader and leader.component is not main.component:
                others.append(f"{leader.component} under {source} ({method})")
    return others


def disputes(change: Change, estimates: Sequence[Estimate]) -> list[str]:
    """Say where the estimates disagree: on the sign of a part, or on which is the largest."""
    split, sentences = change.split, []
    for part in split.determinants:
        births = [one.births for one in estimates if one.component is part.component]
        if is_disputed(births):
            sentences.append(
                f"Sources and methods disagree on the sign of {part.component}: {len(births)} "
                f"estimates run from {signed(min(births))} to {signed(max(births))}."
            )
    if split.main_cause and (others := _other_leaders(split.main_cause, estimates)):
        sentences.append(f"Estimates disagree on which is largest: it is {listed(others, 2)}.")
    return sentences


def ranges(estimates: Sequence[Estimate]) -> list[str]:
    """One sentence for each determinant."""
    sentences = []
    for cause in CAUSES:
        births = [one.births for one in estimates if one.component is cause]
        if len(births) == 1:
            sentences.append(f"{cause.label} has one estimate, {signed(births[0])}.")
        elif births:
            end = ", so its sign is in dispute." if is_disputed(births) else "."
            low, high = signed(min(births)), signed(max(births))
            sentences.append(
                f"{cause.label} has {len(births)} estimates, from {low} to {high}{end}"
            )
    return sentences
