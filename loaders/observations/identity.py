"""Which descriptions are of one survey. The answer depends on the set, and never on its order.

The most exact descriptions go first: DHS ids, then those with a type, then bare years. Each joins
the one survey that fits it best. If none fits, or two fit equally well, it is a survey of its own.
"""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from itertools import count, groupby
from typing import NamedTuple

from loaders.observations.surveys import DHS_ID, ESTIMATE, Period, Survey

# Two copies of one prevalence differ by rounding, and two tabulations of it by up to a point.
_ROUNDING, _RETABULATION = 0.051, 1.0


class Description(NamedTuple):
    """A survey as one source gave it."""

    source: str
    stated: Survey
    # The loads that gave it. Two descriptions of one load are never one survey.
    loads: frozenset[int] = frozenset()
    cpr_percent: float | None = None

    @property
    def has_dhs_id(self) -> bool:
        return bool(DHS_ID.fullmatch(self.stated.survey_id)) and not self.stated.is_id_guessed


class Identity(NamedTuple):
    survey: Survey
    # The ids of the surveys that it could have joined as well as any, if it therefore joined none.
    could_be: tuple[str, ...] = ()


class _Fit(NamedTuple):
    """How well a description fits a survey. An earlier field outweighs all later ones."""

    has_same_prevalence: bool
    has_same_span: bool
    is_within_a_dhs: bool
    has_same_years: bool
    is_within: bool
    has_near_prevalence: bool
    starts_in_its_year: bool
    has_same_id: bool


@dataclass(eq=False)
class _Group:
    """The descriptions of one survey. The first founded it."""

    members: list[Description]
    period: Period
    could_be: list["_Group"] = field(default_factory=list)

    def add(self, description: Description) -> None:
        period = description.stated.period
        if self.period.first == self.period.last and period.holds(self.period):
            self.period = self.period._replace(first=period.first, last=period.last)
        self.members.append(description)


def _are_apart(one: Description, other: Description) -> bool:
    if one.source != other.source:
        return False
    return bool(one.loads & other.loads) or not one.stated.period.overlaps(other.stated.period)


def _fit(description: Description, group: _Group) -> _Fit | None:
    period = description.stated.period
    if not period.overlaps(group.period):
        return None
    if period.survey_type not in ("", group.period.survey_type):
        return None
    if any(_are_apart(description, member) for member in group.members):
        return None
    gaps = [
        abs(description.cpr_percent - member.cpr_percent)
        for member in group.members
        if description.cpr_percent is not None and member.cpr_percent is not None
    ]
    has_same_years = period.label == group.period.label
    is_within = period.holds(group.period) or group.period.holds(period)
    founder = group.members[0]
    return _Fit(
        has_same_prevalence=any(gap <= _ROUNDING for gap in gaps),
        has_same_span=has_same_years and period.first < period.last,
        is_within_a_dhs=is_within and group.period.survey_type == "DHS",
        has_same_years=has_same_years,
        is_within=is_within,
        has_near_prevalence=any(gap <= _RETABULATION for gap in gaps),
        starts_in_its_year=founder.has_dhs_id and founder.stated.survey_year == period.first,
        has_same_id=founder.stated.survey_id == description.stated.survey_id,
    )


def _found(description: Description, groups: list[_Group], could_be: Sequence[_Group] = ()) -> None:
    """Start a survey. Equal descriptions that are equally ambiguous share one."""
    for group in groups:
        is_equal = group.members[0].stated == description.stated
        if is_equal and group not in could_be and _fit(description, group):
            group.add(description)
            return
    groups.append(_Group([description], description.stated.period, list(could_be)))


def _place(waiting: list[Description], groups: list[_Group]) -> None:
    """Place descriptions that are equally exact, those with the best fit first."""
    while waiting:
        fits = [(fit, d, group) for d in waiting for group in groups if (fit := _fit(d, group))]
        if not fits:
            _found(waiting.pop(0), groups)
            continue
        best_fit = max(fit for fit, _, _ in fits)
        best = [(description, group) for fit, description, group in fits if fit == best_fit]
        choice_counts = Counter(description for description, _ in best)
        first = min(choice_counts, key=lambda description: choice_counts[description])
        choices = [group for description, group in best if description == first]
        contenders = [
            description
            for description, group in best
            if group is choices[0] and description != first and choice_counts[description] == 1
            if _are_apart(description, first)
        ]
        if len(choices) == 1 and not contenders:
            choices[0].add(first)
        else:
            for description in (first, *contenders):
                _found(description, groups, choices)
        waiting[:] = [d for d in waiting if d != first and d not in contenders]


def _inexactness(description: Description) -> tuple[bool, bool]:
    period = description.stated.period
    return not period.survey_type, period.first == period.last


def _groups(descriptions: Sequence[Description]) -> list[_Group]:
    """The surveys of one country."""
    by_id: dict[str, _Group] = {}
    for description in descriptions:
        if not description.has_dhs_id:
            continue
        if group := by_id.get(description.stated.survey_id):
            group.add(description)
        else:
            by_id[description.stated.survey_id] = _Group([description], description.stated.period)
    groups = list(by_id.values())
    others = sorted((d for d in descriptions if not d.has_dhs_id), key=_inexactness)
    for _, equally_exact in groupby(others, _inexactness):
        _place(list(equally_exact), groups)
    return groups


def _survey(group: _Group, taken: set[str]) -> Survey:
    """Its DHS id, if that is stated or can be guessed. Else its first description's id."""
    stated = [member.stated for member in group.members]
    founder, period = stated[0], group.period
    with_dhs_id = [s for s in stated if DHS_ID.fullmatch(s.survey_id) and s.survey_id not in taken]
    if with_dhs_id:
        return with_dhs_id[0]._replace(survey_label=period.label, is_id_guessed=False)
    survey_id = period.provisional_id(founder.country_iso3)
    if not founder.is_id_guessed and founder.survey_id not in taken:
        survey_id = founder.survey_id
    numbered = (f"{survey_id}_{number}" for number in count(2))
    if survey_id in taken:
        survey_id = next(one for one in numbered if one not in taken)
    return Survey(survey_id, founder.country_iso3, period.first, period.label, period.survey_type)


def identify(descriptions: Iterable[Description]) -> dict[Description, Identity]:
    """The survey of each description. An estimate is no survey, and stays as it was stated."""
    identities, of_surveys = {}, []
    for description in descriptions:
        if description.stated.survey_type == ESTIMATE:
            identities[description] = Identity(description.stated)
        else:
            of_surveys.append(description)
    of_surveys.sort(key=lambda d: (d.stated.country_iso3, d.stated, d.source))
    for _, of_country in groupby(of_surveys, lambda d: d.stated.country_iso3):
        surveys: dict[_Group, Survey] = {}
        for group in _groups(list(of_country)):
            surveys[group] = _survey(group, {survey.survey_id for survey in surveys.values()})
            could_be = tuple(surveys[other].survey_id for other in group.could_be)
            identities |= dict.fromkeys(group.members, Identity(surveys[group], could_be))
    return identities
