"""One survey of each country, and the parts of the first country's TFR less each other's."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from warehouse.database.reading import Row
from warehouse.questions.parts import CAUSES, DETERMINANTS, Component, Evidence, Part, Split
from warehouse.render.records import reader

RANKED = (*DETERMINANTS, "tfr_observed", "tfr_predicted")
PARTS = (*CAUSES, Component.UNEXPLAINED)


@dataclass(frozen=True)
class Peer:
    population_id: int
    source: str
    method: str
    country_iso3: str
    country: str
    world_region: str | None
    survey_id: str
    survey_year: int
    survey_label: str
    cm: float | None
    cc: float | None
    ca: float | None
    ci: float | None
    tfr_observed: float | None
    tfr_predicted: float | None
    is_abortion_assumed: bool
    cp_in_product: float | None
    cm_derivation: str | None
    missing: str | None
    cm_evidence: str | None
    cc_evidence: str | None
    ca_evidence: str | None
    ci_evidence: str | None
    is_poor_fit: bool
    fit_warning: str | None

    def figure(self, name: str) -> float | None:
        """An index or a TFR, by its key."""
        value: float | None = getattr(self, name)
        return value

    def evidence(self, name: str) -> str | None:
        if name == "ca" and self.is_abortion_assumed:
            return Evidence.ASSUMED
        return getattr(self, f"{name}_evidence", None)

    @property
    def tfr(self) -> float | None:
        return self.tfr_observed or self.tfr_predicted


class Gap(NamedTuple):
    basis: str
    total: Part
    parts: Mapping[Component, Part]
    is_partial: bool
    is_error_typical: bool = False

    @property
    def split(self) -> Split:
        determinants = [part for part in self.parts.values() if part.is_determinant]
        return Split(self.total, determinants, self.parts.get(Component.UNEXPLAINED))


class Compared(NamedTuple):
    """The first country has no gap, and nor has one that shares no index with it."""

    peer: Peer
    gap: Gap | None = None
    # From the lowest, by the figure's key.
    ranks: Mapping[str, int] = {}
    is_named: bool = False
    is_merged: bool = False


def nearest(found: Sequence[Compared], most: int) -> list[Compared]:
    """The first country and those named, then the nearest in TFR until there are `most` others."""
    first, *others = found
    own = first.peer.tfr or 0
    by_distance = sorted(others, key=lambda one: (not one.is_named, abs((one.peer.tfr or 0) - own)))
    kept = by_distance[: max(most, sum(one.is_named for one in others))]
    return [first, *(one for one in others if one in kept)]


def _row(one: Compared) -> Row:
    gap = one.gap
    parts = gap.parts if gap else {}
    estimated = [name for name, part in parts.items() if part.evidence is Evidence.ESTIMATE]
    return {
        **vars(one.peer),
        "gap_basis": gap and gap.basis,
        "gap_births": gap and gap.total.births,
        **{f"gap_{name}": parts[name].births if name in parts else None for name in PARTS},
        "is_partial": gap and gap.is_partial,
        # As released, it is filled only for the merged record. `cm_evidence` tells of any source.
        "estimated_parts": " ".join(estimated) if estimated and one.is_merged else None,
        **{f"{name}_rank": one.ranks.get(name) for name in RANKED},
        "gap_births_se": gap and gap.total.standard_error,
        **{f"gap_{n}_se": parts[n].standard_error if n in parts else None for n in PARTS},
        "is_error_typical": gap.is_error_typical if gap and gap.total.standard_error else None,
    }


def rows(found: Sequence[Compared]) -> list[Row]:
    return list(map(_row, found))


def _gap(row: Row) -> Gap | None:
    def part(name: Component, key: str) -> Part:
        evidence = Evidence.MEASURED
        if name in (row.get("estimated_parts") or "").split():
            evidence = Evidence.ESTIMATE
        elif name is Component.ABORTION and row[key] == 0:
            evidence = Evidence.ASSUMED
        return Part(name, row[key], row.get(f"{key}_se"), evidence)

    if row["gap_births"] is None:
        return None
    parts = {n: part(n, f"gap_{n}") for n in PARTS if row.get(f"gap_{n}") is not None}
    return Gap(row["gap_basis"], part(Component.TOTAL, "gap_births"), parts, row["is_partial"])


def of_rows(found: list[Row]) -> list[Compared]:
    return [
        Compared(peer, _gap(row), {n: row[f"{n}_rank"] for n in RANKED if row.get(f"{n}_rank")})
        for peer, row in zip(reader(Peer)(found), found, strict=True)
    ]
