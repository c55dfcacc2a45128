"""Find which layer and field of a boundary file name a survey's regions."""

import re
from collections import defaultdict
from collections.abc import Collection
from functools import cache
from typing import NamedTuple

from loaders.observations.names import fold, in_words, reference, spellings
from warehouse.reports.maps.boundaries import Boundaries
from warehouse.reports.maps.shapes import Polygon

_KIND = re.compile(r" (division|region|province|state|district|zone|county|governorate|islands)$")


class Field(NamedTuple):
    """One way to read a file: its shapes, by `key` of what one field calls them."""

    shapes: dict[str, list[Polygon]]
    # How many shapes its layer has.
    size: int


def _of(table: str, iso3: str) -> list[dict[str, str]]:
    return [row for row in reference(table) if row["country_iso3"] == iso3]


def _letters(folded: str) -> str:
    """Some files write names with no spaces. `fold` drops an ampersand, so "and" goes too."""
    return folded.replace(" ", "").replace("and", "")


@cache
def _aliases(iso3: str) -> dict[str, str]:
    known = spellings(_of("subgroups", iso3), "subgroup") | spellings(_of("places", iso3), "place")
    return {_letters(alias): _letters(fold(name)) for alias, name in known.items()}


def key(name: str, iso3: str) -> str:
    """The same for every spelling of a place: 'Chittagong Division' and 'Chattogram'."""
    plain = _letters(_KIND.sub("", fold(in_words(name))))
    return _aliases(iso3).get(plain, plain)


def fields(boundaries: Boundaries, iso3: str) -> list[Field]:
    found = []
    for layer in boundaries.layers:
        for name in dict.fromkeys(name for shape in layer for name in shape.fields):
            shapes = defaultdict[str, list[Polygon]](list)
            for number, shape in enumerate(layer):
                shapes[key(shape.fields.get(name, ""), iso3) or f" {number}"] += shape.polygons
            found.append(Field(dict(shapes), len(layer)))
    return found


def is_finer(field: Field, keys: Collection[str], iso3: str) -> bool:
    """Whether these are a country's known regions, and the shapes smaller namesakes of them."""
    regions = {key(row["subgroup"], iso3) for row in _of("subgroups", iso3)}
    return set(keys) & set(field.shapes) <= regions and len(field.shapes) > 2 * len(regions) > 0


def best_field(found: list[Field], keys: Collection[str]) -> Field | None:
    """The field with the most of the names. Then zones' own shapes go before their states'."""

    def matches(field: Field) -> int:
        return sum(one in field.shapes for one in keys)

    return max(filter(matches, found), key=lambda f: (matches(f), -f.size), default=None)
