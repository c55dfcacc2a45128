"""Which region holds which. Leading dots give a region's level, but not its parent."""

import re
from collections import defaultdict
from collections.abc import Callable, Sequence
from itertools import pairwise
from typing import NamedTuple

from loaders.observations.names import fold

# Ids that leave this many numbers unused may be those of more than one set of regions.
_UNUSED_IDS = 5


class Group(NamedTuple):
    """A subgroup as it was published. STATcompiler gives it no order and no code."""

    order: int
    code: str
    label: str

    @property
    def level(self) -> int:
        return 1 + (len(self.label) - len(self.label.lstrip("."))) // 2

    @property
    def name(self) -> str:
        return self.label.lstrip(". ")


def _is_named_in(child: Group, parent: Group) -> bool:
    """As Sylhet is in Chattogram/Sylhet, and Dhaka in 'Dhaka before 2015'."""

    def stem(name: str) -> str:
        return fold(re.sub(r"\(.*\)|\b(before|after|pre|post) \d{4}", "", name))

    return stem(child.name) in map(stem, re.split(r"[/,&+]| and ", parent.name))


def parents(
    groups: Sequence[Group], could_hold: Callable[[Group, list[Group]], bool]
) -> dict[Group, Group]:
    """The parents that there is evidence for, from groups in their published order.

    Some surveys list each region's parts under it. Others list all regions and then all districts,
    so that the last region seems to hold them all. `could_hold` checks the figures.
    """
    below: dict[Group, list[Group]] = defaultdict(list)
    followed, trail = set[Group](), dict[int, Group]()
    for group in groups:
        if group.level in trail:
            followed.add(trail[group.level])
        trail = {level: above for level, above in trail.items() if level < group.level}
        if group.level - 1 in trail:
            below[trail[group.level - 1]].append(group)
        trail[group.level] = group
    found: dict[Group, Group] = {}
    for parent, children in below.items():
        # No region has just one part. An only child means that the file lacks its real parent.
        split = [p for p in below if p.level == parent.level and len(below[p]) > 1]
        if parent.order:  # The publisher's own numbers put the parts between their regions.
            is_shown = parent in followed or len(split) > 1
        else:
            is_shown = len(split) > 1 and all(could_hold(p, below[p]) for p in split)
        if is_shown and parent in split:
            found |= dict.fromkeys(children, parent)
        else:
            found |= {child: parent for child in children if _is_named_in(child, parent)}
    return found


def complete_sets(sizes: Sequence[float], national_size: float) -> list[int] | None:
    """The set of each region, in published order, if each set's women add up to the nation's."""
    ranks, rank, total = [], 1, 0.0
    for size in sizes:
        ranks.append(rank)
        total += size
        if abs(total - national_size) <= 0.01 * national_size:
            rank, total = rank + 1, 0
    return ranks if rank > 2 and not total else None


def may_overlap(groups: Sequence[Group]) -> bool:
    """Whether regions that are all of one level have ids that run apart, as two sets' do."""
    ids = sorted(int(group.code) for group in groups if group.code.isdecimal())
    if len(ids) < 4 or any(group.level > 1 for group in groups):
        return False
    return any(later - earlier > _UNUSED_IDS for earlier, later in pairwise(ids))
