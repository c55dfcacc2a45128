"""A change in the TFR between two surveys, and its parts."""

import math
from collections.abc import Mapping, Sequence
from itertools import groupby
from typing import Any, Literal, NamedTuple

from warehouse.database.reading import Row
from warehouse.questions.parts import Component, Evidence, Part, Split, Years
from warehouse.render.table import INTERVAL_WIDTH

Basis = Literal["predicted", "observed"]
# What the released rows and tables call the unexplained part.
_RELEASED_NAME = "fecundity"


class Series(NamedTuple):
    series_id: int
    source: str
    country_iso3: str
    country: str
    dimension: str
    subgroup: str
    sort_order: int
    is_parent: bool
    parent_subgroup: str | None
    level: int
    is_disjoint: bool


class End(NamedTuple):
    population_id: int
    survey_id: str
    year: int
    label: str


class Change(NamedTuple):
    """If a survey has no TFR on this basis, `from_tfr` or the parts' births are NaN."""

    series: Series
    method: str
    basis: Basis
    start: End
    end: End
    from_tfr: float
    parts: Mapping[Component, Part]
    is_whole_span: bool
    is_consecutive: bool
    is_partial: bool
    # Whether it is a sum of the merged record's steps.
    is_chained: bool = False
    has_method_break: bool = False
    caveat: str | None = None
    wanted_births: float | None = None
    is_error_typical: bool = False
    # The standard error of each component's percent, as the table `decomposition` has it.
    percent_errors: Mapping[Component, float] = {}

    @property
    def total(self) -> Part:
        return self.parts[Component.TOTAL]

    @property
    def is_known(self) -> bool:
        return Component.TOTAL in self.parts and not math.isnan(self.total.births)

    @property
    def period(self) -> str:
        return f"{self.start.label} to {self.end.label}"

    @property
    def split(self) -> Split:
        """Of the years that can be split."""
        whole = self.total
        if not_split := self.parts.get(Component.NOT_SPLIT):
            whole = whole._replace(births=whole.births - not_split.births)
        determinants = [part for part in self.parts.values() if part.is_determinant]
        has_rest = self.basis == "observed" or self.is_partial
        return Split(
            whole, determinants, self.parts.get(Component.UNEXPLAINED) if has_rest else None
        )

    @property
    def shown_parts(self) -> list[Part]:
        """Without the total, and without what is zero by assumption or by construction."""
        split = self.split
        others = [self.parts.get(name) for name in (Component.INTERACTION, Component.NOT_SPLIT)]
        rest = [split.unexplained, *(part for part in others if part and part.births)]
        return [*split.determinants, *filter(None, rest)]

    def percent(self, part: Part) -> float:
        return 100 * part.births / self.from_tfr

    def share(self, part: Part) -> float:
        is_level = abs(self.total.births / self.from_tfr) <= 1e-12
        return math.nan if is_level else 100 * part.births / abs(self.total.births)


def on_basis(changes: Sequence[Change], basis: str) -> list[Change]:
    return [change for change in changes if change.basis == basis and change.is_known]


def whole_spans(changes: Sequence[Change]) -> list[Change]:
    """Each series' widest change, on the observed basis unless that would lose some."""
    widest = [change for change in changes if change.is_whole_span]
    observed, predicted = on_basis(widest, "observed"), on_basis(widest, "predicted")
    found = observed if len(observed) >= len(predicted) else predicted
    return [change for change in found if change.series.is_disjoint] or found


def component_named(name: str) -> Component:
    return Component.UNEXPLAINED if name == _RELEASED_NAME else Component(name)


def _known(value: float) -> float | None:
    return None if math.isnan(value) else value


def _row(change: Change, part: Part) -> Row:
    series, start, end = change.series, change.start, change.end
    name, births, error = part.component, _known(part.births), part.standard_error
    wanted = change.wanted_births if name is Component.TOTAL else None
    years = part.known_years
    is_told = part.evidence in (Evidence.LINKED, Evidence.ESTIMATE) or (
        part.evidence is Evidence.ASSUMED and change.is_chained
    )
    return {
        **dict(zip(Series._fields[:7], series, strict=False)),
        "method": change.method,
        "from_year": start.year,
        "to_year": end.year,
        "from_survey_id": start.survey_id,
        "to_survey_id": end.survey_id,
        "basis": change.basis,
        "component": _RELEASED_NAME if name is Component.UNEXPLAINED else name.value,
        "component_order": list(Component).index(name) + 1,
        "change_percent": _known(change.percent(part)),
        "change_percent_se": change.percent_errors.get(name),
        "share_percent": _known(change.share(part)),
        "change_births": births,
        "is_consecutive": change.is_consecutive,
        "caveat": change.caveat,
        "is_partial": change.is_partial,
        "has_method_break": change.has_method_break,
        "is_interpolated": part.is_interpolated if years else None,
        "known_from_year": years and years.first,
        "known_to_year": years and years.last,
        "is_part_of_span": part.is_part_of_span if years else None,
        "from_label": start.label,
        "to_label": end.label,
        "is_whole_span": change.is_whole_span,
        "is_parent": series.is_parent,
        "parent_subgroup": series.parent_subgroup,
        "level": series.level,
        "from_tfr": _known(change.from_tfr),
        "is_disjoint": series.is_disjoint,
        "from_population_id": start.population_id,
        "to_population_id": end.population_id,
        "wanted_births": wanted,
        "unwanted_births": None if wanted is None or births is None else births - wanted,
        "evidence": part.evidence.value if is_told else None,
        "standard_error": error,
        "low_births": None if error is None else part.births - INTERVAL_WIDTH * error,
        "high_births": None if error is None else part.births + INTERVAL_WIDTH * error,
        "is_error_typical": None if error is None else change.is_error_typical,
        "known_from_label": years and years.first_label,
        "known_to_label": years and years.last_label,
    }


def rows(changes: Sequence[Change]) -> list[Row]:
    """One for each change and component."""
    return [_row(change, part) for change in changes for part in change.parts.values()]


def _values(row: Row, *keys: str) -> list[Any]:
    return [row.get(key) for key in keys]


def _part(row: Row) -> Part:
    name, births, error, evidence = _values(
        row, "component", "change_births", "standard_error", "evidence"
    )
    known = _values(row, "known_from_year", "known_to_year", "known_from_label", "known_to_label")
    if name == Component.ABORTION and births == 0:
        evidence = Evidence.ASSUMED
    return Part(
        component_named(name),
        math.nan if births is None else births,
        error,
        Evidence(evidence or Evidence.MEASURED),
        Years(*known) if all(known) else None,
        bool(row.get("is_part_of_span")),
    )


def of_rows(found: list[Row]) -> list[Change]:
    """The inverse of `rows`, as far as a table or a chart needs."""
    changes = []
    for _, group in groupby(
        found, lambda r: _values(r, "subgroup", "from_year", "to_year", "basis")
    ):
        own = list(group)
        first, parts = own[0], [_part(row) for row in own]
        start, end = (
            End(*_values(first, f"{e}_population_id", f"{e}_survey_id", f"{e}_year", f"{e}_label"))
            for e in ("from", "to")
        )
        method, basis, from_tfr, *flags = _values(
            first, "method", "basis", "from_tfr", "is_whole_span", "is_consecutive", "is_partial"
        )
        series = Series(*_values(first, *Series._fields))
        by_name = {part.component: part for part in parts}
        changes.append(Change(series, method, basis, start, end, from_tfr, by_name, *flags))
    return changes
