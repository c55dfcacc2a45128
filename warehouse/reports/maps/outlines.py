"""The shapes that need no file: countries' outlines, and tiles for Bangladesh's divisions."""

from collections.abc import Collection
from functools import cache

import countryinfo

from loaders.observations.names import reference
from warehouse.reports.maps.matching import key
from warehouse.reports.maps.shapes import (
    Flat,
    Polygon,
    box_of,
    every_polygon,
    flatten,
    polygons_of,
    square,
)

CREDIT = "Outlines: the countryinfo package. They are rough, and take no position on any border."
# Beyond any real degree, so that tiles are not taken for coordinates and stay square.
_TILE = 1000


@cache
def _countries() -> tuple[dict[str, list[Polygon]], dict[str, tuple[float, float]]]:
    """Outlines, and the longitude and latitude of each country."""
    outlines, places = {}, {}
    for facts in (country.info() for country in countryinfo.all_countries()):
        iso3 = facts.get("ISO", {}).get("alpha3")
        features = (facts.get("geoJSON") or {}).get("features", ())
        if shape := [part for one in features for part in polygons_of(one.get("geometry"))]:
            outlines[iso3] = shape
        if facts.get("latlng"):
            places[iso3] = facts["latlng"][1], facts["latlng"][0]
    return outlines, places


def neighbours(iso3: str) -> list[str]:
    """The countries that share a border with one."""
    facts = (country.info() for country in countryinfo.all_countries())
    own = (one for one in facts if one.get("ISO", {}).get("alpha3") == iso3)
    return [code for one in own for code in one.get("borders") or ()]


def could_be_of(iso3: str, polygons: list[Polygon]) -> bool:
    """False for shapes in another part of the world, whose Central or North is another one."""
    outline, box = _countries()[0].get(iso3), box_of(polygons)
    return not (outline and box.is_in_degrees) or box.overlaps(box_of(outline))


def world(codes: Collection[str]) -> tuple[Flat | None, list[str]]:
    """Some countries among their neighbours, and those of them that are drawn as a small square."""
    outlines, places = _countries()
    small = [iso3 for iso3 in codes if iso3 not in outlines and iso3 in places]
    own = {iso3: outlines[iso3] for iso3 in codes if iso3 in outlines}
    if not (parts := [*every_polygon(own), *([square(*places[iso3], 1)] for iso3 in small)]):
        return None, []
    box = box_of(parts)
    margin = max(1, (box.east - box.west) / 150)
    box = box.widened(2 * margin)
    near = {i: [p for p in shape if box_of([p]).overlaps(box)] for i, shape in outlines.items()}
    squares = {iso3: [[square(*places[iso3], margin * 0.7)]] for iso3 in small}
    return flatten({iso3: shape for iso3, shape in near.items() if shape} | squares, box), small


def tiles(iso3: str) -> dict[str, list[Polygon]]:
    return {
        key(row["place"], iso3): [
            [_TILE * square(float(row["tile_column"]), float(row["tile_row"]), 0.48)]
        ]
        for row in reference("places")
        if row["country_iso3"] == iso3 and row["tile_row"]
    }
