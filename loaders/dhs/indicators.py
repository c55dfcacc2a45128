"""The one mapping from the DHS Program's published figures to observations."""

import math
import re
from collections import Counter, defaultdict
from collections.abc import Iterable
from contextlib import suppress
from functools import partial
from typing import NamedTuple

from loaders.cells.numbers import parse_count, parse_number
from loaders.dhs import nesting
from loaders.dhs.nesting import Group
from loaders.errors import BadValue
from loaders.observations.batch import Draft
from loaders.observations.catalogue import DIMENSIONS, Population
from loaders.observations.names import fold, reference
from loaders.observations.vocabulary import AGE_GROUPS, Quantity

SOURCE = "dhs"
INDICATORS = {row["indicator_id"]: row for row in reference("dhs_indicators")}
AGE_CATEGORY = "Age (5-year groups)"
_BY_AGE = re.compile(r"age( \d+ year groups| grouped)?")
# Published orders come after the standard ones, which are small numbers.
_FIRST_POSITION = 100
_NATION = Group(0, "", "Total")
_Values = dict[Group, dict[Quantity, float]]


class Figure(NamedTuple):
    """One published cell, as text."""

    row: int
    # Its column and sheet.
    place: tuple[str, str]
    country: str
    survey: str
    survey_label: str
    indicator: str
    category: str
    characteristic: str
    value: str
    characteristic_id: str = ""
    characteristic_order: str = ""
    is_preferred: bool = True
    sample_size: str = ""
    level_rank: str = ""
    weighted_size: str = ""
    ci_low: str = ""
    ci_high: str = ""


def _group(figure: Figure) -> Group:
    order = figure.characteristic_order
    return Group(
        int(order) if order.isdecimal() else 0, figure.characteristic_id, figure.characteristic
    )


def _could_hold(values: _Values, parent: Group, children: list[Group]) -> bool:
    """A region's figure is a mean of its parts' figures, give or take their rounding."""
    checks = [
        min(parts) - 0.15 <= value <= max(parts) + 0.15
        for quantity, value in values[parent].items()
        if len(parts := [values[c][quantity] for c in children if quantity in values[c]])
        == len(children)
    ]
    return bool(checks) and all(checks)


def _ranks(
    groups: list[Group], cells: dict[Group, list[Figure]], nation: list[Figure]
) -> list[int]:
    """Each region's set, from the publisher's LevelRank or else from the numbers of women."""
    stated = [
        max(
            (int(f.level_rank[0]) for f in cells.get(g, ()) if f.level_rank[:1].isdecimal()),
            default=1,
        )
        for g in groups
    ]
    if len(set(stated)) > 1:
        return stated
    for whole in nation:
        sizes = [
            next((f.weighted_size for f in cells.get(g, ()) if f.indicator == whole.indicator), "")
            for g in groups
        ]
        with suppress(ValueError):
            if found := nesting.complete_sets(list(map(float, sizes)), float(whole.weighted_size)):
                return found
    return [1] * len(groups)


def _kept_apart(
    survey_id: str,
    populations: dict[Group, Population],
    cells: dict[Group, list[Figure]],
    nation: list[Figure],
    draft: Draft,
) -> dict[Group, Population]:
    """A further complete set of regions goes a level down, so that no woman is counted twice."""
    groups = list(populations)
    top = [group for group in groups if group.level == 1]
    if len(top) == len(groups) and len(set(ranks := _ranks(groups, cells, nation))) > 1:
        return {g: populations[g]._replace(level=n) for g, n in zip(groups, ranks, strict=True)}
    # Parts that have no known parent, and are too few to be a set, show that the top has several.
    parts = [population for population in populations.values() if population.level > 1]
    has_strays = 5 * len(parts) < len(top) and any(not part.parent for part in parts)
    if not has_strays and not nesting.may_overlap(groups):
        return populations
    draft.warnings.append(
        f"{survey_id}: its regions may be of more than one set, and overlap. Do not add them up "
        "without checking."
    )
    return {group: populations[group]._replace(may_overlap=True) for group in groups}


def _populations(
    survey_id: str, dimension: str, groups: list[Group], values: _Values, draft: Draft
) -> dict[Group, Population]:
    catalogue = draft.catalogue
    iso3 = catalogue.country_of(survey_id)
    parents = nesting.parents(groups, partial(_could_hold, values))
    names = {group: catalogue.subgroup(iso3, dimension, group.name) for group in groups}
    codes = Counter(group.code for group in groups)
    taken: dict[str, Group] = {}
    populations: dict[Group, Population] = {}
    for place, group in enumerate(groups):
        name = names[group]
        parent = populations[parents[group]].subgroup if group in parents else None
        first = taken.setdefault(name, group)
        # The same place is listed at two levels.
        if first.code == group.code and group.code and first != group:
            populations[group] = populations[first]
            continue
        if first != group and (parent or group.code):
            name = f"{name} ({parent or group.code})"
        code = group.code if dimension == "region" and codes[group.code] == 1 else ""
        standard = catalogue.population(survey_id, dimension, name)
        populations[group] = standard._replace(
            parent=parent or standard.parent,
            level=group.level,
            position=standard.position or _FIRST_POSITION + (group.order or place) % 10**9,
            code=code or None,
        )
    return populations


def _quantity(figure: Figure) -> Quantity | None:
    """Under the category of age, the age belongs to the measure, and is no subgroup."""
    indicator = INDICATORS[figure.indicator]
    quantity = Quantity(indicator["measure"], indicator["age"], indicator["contraceptive"])
    ages = indicator["age_groups"]
    if not _BY_AGE.fullmatch(fold(figure.category)):
        return quantity if ages in ("", "any") else None
    if ages == "any" and figure.characteristic in AGE_GROUPS:
        return quantity._replace(age=figure.characteristic)
    return quantity if figure.characteristic == ages else None


def is_of_nation(category: str) -> bool:
    """A nation's figures by age are its own, and no subgroup's."""
    return bool(_BY_AGE.fullmatch(fold(category))) or DIMENSIONS.get(fold(category)) == "total"


def _dimension(figure: Figure) -> str | None:
    category = fold(figure.category)
    is_by_age = _BY_AGE.fullmatch(category)
    dimension = "total" if is_by_age else DIMENSIONS.get(category)
    is_other_total = dimension == "total" and not is_by_age
    if dimension == "age" or (is_other_total and fold(figure.characteristic) not in DIMENSIONS):
        return None
    return dimension


def _add(figure: Figure, population: Population, quantity: Quantity, draft: Draft) -> None:
    number = parse_number(figure.value)
    if math.isnan(number.value):
        draft.skipped["missing values"] += 1
        return
    draft.add(
        population,
        quantity,
        number.value,
        row=figure.row,
        place=draft.place(*figure.place),
        is_small_sample=number.is_bracketed,
        sample_size=parse_count(figure.sample_size).value,
        # DHS intervals are two standard errors either side.
        standard_error=(parse_number(figure.ci_high)[0] - parse_number(figure.ci_low)[0]) / 4,
    )


_Cells = dict[tuple[str, str, Group, Quantity], list[Figure]]


def _sorted_figures(
    figures: Iterable[Figure], draft: Draft
) -> tuple[dict[tuple[str, str], dict[Group, list[Figure]]], _Cells]:
    """The figures of each survey, dimension and group, and the variants of each one that we use."""
    groups: dict[tuple[str, str], dict[Group, list[Figure]]] = defaultdict(
        lambda: defaultdict(list)
    )
    cells: _Cells = defaultdict(list)
    surveys: dict[tuple[str, str, str], str] = {}
    unused: Counter[str] = Counter()
    for figure in figures:
        dimension = _dimension(figure)
        try:
            if figure[2:5] not in surveys:
                surveys[figure[2:5]] = draft.catalogue.survey(*figure[2:5])
        except BadValue as error:
            if figure.indicator in INDICATORS:
                draft.refuse([figure.row], draft.place("", figure.place[1]), str(error))
            continue
        survey_id = surveys[figure[2:5]]
        group = _NATION if dimension == "total" else _group(figure)
        if dimension and group.name:
            groups[survey_id, dimension][group].append(figure)
        if figure.indicator not in INDICATORS:
            unused[figure.indicator] += 1
        elif dimension and group.name and (quantity := _quantity(figure)):
            cells[survey_id, dimension, group, quantity].append(figure)
        else:
            draft.skipped["rows of breakdowns that no index uses"] += 1
    for indicator, count in unused.items():
        draft.skip(f"rows of {len(unused):,} indicators that no index uses", indicator, count)
    return groups, cells


def add_figures(figures: Iterable[Figure], draft: Draft) -> None:
    groups, cells = _sorted_figures(figures, draft)
    values: dict[tuple[str, str], _Values] = defaultdict(lambda: defaultdict(dict))
    for (survey_id, dimension, group, quantity), variants in cells.items():
        with suppress(BadValue):  # It is reported below.
            if not math.isnan(value := parse_number(variants[0].value).value):
                values[survey_id, dimension][group][quantity] = value

    populations = {}
    for key in groups:
        in_order = sorted(groups[key], key=lambda group: group.order)
        populations[key] = _populations(*key, in_order, values[key], draft)
        if key[1] == "region":
            nation = groups.get((key[0], "total"), {}).get(_NATION, [])
            populations[key] = _kept_apart(key[0], populations[key], groups[key], nation, draft)
    for (survey_id, dimension, group, quantity), variants in cells.items():
        chosen = [figure for figure in variants if figure.is_preferred]
        if not chosen and len({figure.value for figure in variants}) > 1:
            draft.warnings.append(
                f"{survey_id}, {group.name}: {quantity.header} was skipped. "
                "It has several variants, and none is marked as preferred."
            )
            continue
        draft.skipped["variants that are not preferred"] += len(variants) - len(chosen or variants)
        for figure in chosen or variants:
            try:
                _add(figure, populations[survey_id, dimension][group], quantity, draft)
            except BadValue as error:
                draft.refuse([figure.row], draft.place(*figure.place), str(error))
