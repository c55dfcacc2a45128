"""Split the gap between two countries, as a period of one step."""

from collections.abc import Sequence
from dataclasses import replace
from statistics import median
from typing import NamedTuple

from warehouse.formulas.das_gupta import split_change
from warehouse.questions.compare.result import Gap, Peer
from warehouse.questions.errors import Errors, Side, Variances, step_errors
from warehouse.questions.parts import DETERMINANTS, Component, Evidence, Part

_FACTORS = DETERMINANTS | {"cp_in_product": Component.STERILITY}
_NO_ERRORS: tuple[Variances, Variances] = ({}, {})


class Ratio(NamedTuple):
    """The first country's index over the other's."""

    name: str
    ratio: float
    is_other_estimate: bool = False
    is_own_estimate: bool = False
    is_assumed: bool = False

    @property
    def evidence(self) -> Evidence:
        if self.is_assumed:
            return Evidence.ASSUMED
        is_estimate = self.is_other_estimate or self.is_own_estimate
        return Evidence.ESTIMATE if is_estimate else Evidence.MEASURED


def split_gap(
    own: Peer,
    other: Peer,
    ratios: Sequence[Ratio],
    is_partial: bool,
    variances: tuple[Variances, Variances] = _NO_ERRORS,
) -> Gap | None:
    """Of the observed TFR if both have one, else of the predicted. `variances` has `own` first."""
    basis = "observed" if own.tfr_observed and other.tfr_observed else "predicted"
    end, start = own.figure(f"tfr_{basis}"), other.figure(f"tfr_{basis}")
    if not (start and end):
        return None
    errors = Errors({}, False)
    if basis == "observed":
        errors = step_errors(
            Side(start, variances[1], [one.name for one in ratios if one.is_other_estimate]),
            Side(end, variances[0], [one.name for one in ratios if one.is_own_estimate]),
            [one.name for one in ratios if not one.is_assumed],
        )

    def part(name: Component, births: float, evidence: Evidence = Evidence.MEASURED) -> Part:
        return Part(name, births, errors.by_component.get(name), evidence)

    *shares, rest = split_change(start, end, [one.ratio for one in ratios])
    parts = [
        part(_FACTORS[one.name], births, one.evidence)
        for one, births in zip(ratios, shares, strict=True)
    ]
    if basis == "observed":
        parts.append(part(Component.UNEXPLAINED, rest))
    by_name = {one.component: one for one in parts}
    return Gap(basis, part(Component.TOTAL, end - start), by_name, is_partial, errors.is_typical)


def gap_as_given(
    own: Peer, other: Peer, variances: tuple[Variances, Variances] = _NO_ERRORS
) -> Gap | None:
    """Over the indices that both have, taken as they are, whatever their routes."""
    is_partial = not (own.tfr_predicted and other.tfr_predicted)
    ratios = {
        index: Ratio(
            index,
            mine / theirs,
            other.evidence(index) == Evidence.ESTIMATE,
            own.evidence(index) == Evidence.ESTIMATE,
            own.evidence(index) == other.evidence(index) == Evidence.ASSUMED
            # A method with no index of sterility has 1 in its place.
            or (index not in DETERMINANTS and mine == theirs == 1),
        )
        for index in _FACTORS
        if (mine := own.figure(index)) and (theirs := other.figure(index))
    }
    if is_partial and own.is_abortion_assumed != other.is_abortion_assumed:
        ratios.pop("ca", None)
    if is_partial and {"cm", "cc", "ci"}.isdisjoint(ratios):
        return None
    return split_gap(own, other, list(ratios.values()), is_partial, variances)


def gap_to_median(own: Peer, others: Sequence[Peer]) -> Gap | None:
    """To a country with the median of each figure that most of the others have."""
    medians: dict[str, float | None] = {}
    for name in (*_FACTORS, "tfr_observed", "tfr_predicted"):
        values = [value for peer in others if (value := peer.figure(name))]
        medians[name] = median(values) if 2 * len(values) > len(others) else None
    is_assumed = 2 * sum(peer.is_abortion_assumed for peer in others) > len(others)
    middle = replace(own, is_abortion_assumed=is_assumed, **medians)  # type: ignore[arg-type]
    if own.is_abortion_assumed != is_assumed:
        own = replace(own, ca=None)
    return gap_as_given(own, middle)
