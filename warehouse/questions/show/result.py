"""One population's indices under one method, and the births that each inhibits."""

from dataclasses import dataclass

from warehouse.questions.parts import CAUSES, DETERMINANTS, Component
from warehouse.questions.scope import Population


@dataclass(frozen=True)
class Indices(Population):
    """A row of the table `indices`, with its `effects` and its place among the subgroups."""

    method: str
    cm: float | None
    cc: float | None
    ca: float | None
    ci: float | None
    cp: float | None
    tfr_observed: float | None
    tfr_predicted: float | None
    ca_residual: float | None
    cm_se: float | None
    cc_se: float | None
    ca_se: float | None
    ci_se: float | None
    tfr_observed_se: float | None
    tfr_predicted_se: float | None
    total_fecundity: float
    natural_marital_fertility: float | None
    marital_fertility: float | None
    tmfr: float | None
    cpr_percent: float | None
    effectiveness: float | None
    total_abortion_rate: float | None
    duration_months: float | None
    infecundability_months: float | None
    childless_45_49_percent: float | None
    cm_derivation: str | None
    cc_derivation: str | None
    ca_derivation: str | None
    ci_derivation: str | None
    is_abortion_assumed: bool
    is_interpolated: bool
    has_small_sample: bool
    is_parent: bool
    warning: str | None
    is_poor_fit: bool
    fit_warning: str | None
    cm_route: str | None
    cm_evidence: str | None
    cc_route: str | None
    cc_evidence: str | None
    ca_route: str | None
    ca_evidence: str | None
    ci_route: str | None
    ci_evidence: str | None
    births_inhibited_marriage: float | None
    births_inhibited_contraception: float | None
    births_inhibited_abortion: float | None
    births_inhibited_infecundability: float | None
    births_inhibited_sterility: float | None
    share_percent_marriage: float | None
    share_percent_contraception: float | None
    share_percent_abortion: float | None
    share_percent_infecundability: float | None
    share_percent_sterility: float | None
    parent_subgroup: str | None
    level: int
    is_disjoint: bool
    is_in_series: bool

    def figure(self, name: str) -> float | None:
        """An index or a TFR, by its key."""
        value: float | None = getattr(self, name)
        return value

    def error(self, name: str) -> float | None:
        return self.figure(f"{name}_se")

    def evidence(self, name: str) -> str | None:
        return getattr(self, f"{name}_evidence", None)

    @property
    def known(self) -> dict[Component, float]:
        """The indices that are known and not assumed, by determinant."""
        return {
            cause: value
            for index, cause in DETERMINANTS.items()
            if (value := self.figure(index)) is not None
            if not (cause is Component.ABORTION and self.is_abortion_assumed)
        }

    @property
    def leader(self) -> Component:
        """The lowest index inhibits the most births."""
        known = self.known
        return min(known, key=lambda cause: known[cause])

    @property
    def inhibited(self) -> dict[Component, tuple[float, float]]:
        """The births that each determinant inhibits, and its percent. It needs every index."""
        return {
            cause: (births, self.figure(f"share_percent_{cause}") or 0)
            for cause in CAUSES
            if (births := self.figure(f"births_inhibited_{cause}")) is not None
        }


def latest(rows: list[Indices]) -> list[Indices]:
    """Those of the last survey that can be set beside each other."""
    last = max(rows, key=lambda row: (row.survey_year, row.is_in_series))
    survey = [row for row in rows if row.survey_id == last.survey_id]
    return [row for row in survey if row.is_disjoint] or survey


def in_tree_order(rows: list[Indices]) -> list[Indices]:
    """Each subgroup's rows together, and straight after those of its parent."""
    orders = {row.subgroup: row.sort_order for row in rows}
    parents = {
        row.subgroup: row.parent_subgroup
        for row in rows
        if row.parent_subgroup and row.parent_subgroup in orders
    }

    def path(name: str) -> list[int]:
        line = [name]
        while line[0] in parents and parents[line[0]] not in line:
            line.insert(0, parents[line[0]])
        return [orders[step] for step in line]

    return sorted(rows, key=lambda row: path(row.subgroup))
