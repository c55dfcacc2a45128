"""One name for each subgroup of a country, whatever the order in which its files were loaded."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import NamedTuple


class Mention(NamedTuple):
    """A subgroup as one source gave it, in one survey."""

    source: str
    survey_id: str
    survey_year: int
    name: str
    # The DHS Program's id of a region, which outlasts its name.
    code: str | None
    level: int


def best_spelling(spellings: Iterable[str]) -> str:
    """Of names that differ only in case: 'Upper East' before 'UPPER EAST' or 'upper east'."""
    return min(spellings, key=lambda name: (name.isupper() or name.islower(), name))


def _are_two_places(one: Sequence[Mention], other: Sequence[Mention]) -> bool:
    """A new code alone may be a renumbering. One survey with both, or another level, is proof."""
    share_a_survey = bool({m.survey_id for m in one} & {m.survey_id for m in other})
    return share_a_survey or not {m.level for m in one} & {m.level for m in other}


def _names_by_code(mentions: Sequence[Mention]) -> dict[str, str]:
    """A region goes by its latest name. If two places have one name, the larger keeps it."""
    by_code: dict[str, list[Mention]] = defaultdict(list)
    for mention in sorted(mentions, key=lambda m: (-m.survey_year, m.name)):
        if mention.code:
            by_code[mention.code].append(mention)
    names: dict[str, str] = {}
    owners: dict[str, list[str]] = defaultdict(list)
    for code in sorted(by_code, key=lambda code: (min(m.level for m in by_code[code]), code)):
        own = by_code[code]
        free = (
            mention.name
            for mention in own
            if not any(_are_two_places(own, by_code[o]) for o in owners[mention.name.casefold()])
        )
        names[code] = next(free, f"{own[0].name} ({code})")
        owners[names[code].casefold()].append(code)
    return names


def name_subgroups(mentions: Sequence[Mention]) -> dict[Mention, str]:
    """The name of each mention of one country and dimension."""
    spellings = defaultdict(set)
    for mention in mentions:
        spellings[mention.name.casefold()].add(mention.name)
    by_code = _names_by_code(mentions)
    by_survey = defaultdict(list)
    for mention in mentions:
        by_survey[mention.source, mention.survey_id].append(mention)
    names: dict[Mention, str] = {}
    for together in by_survey.values():
        found = [by_code[m.code] if m.code else m.name for m in together]
        found = [best_spelling(spellings.get(name.casefold(), [name])) for name in found]
        if len(set(found)) < len(found):  # Two rows of one table are two subgroups.
            found = [mention.name for mention in together]
        names |= dict(zip(together, found, strict=True))
    return names
