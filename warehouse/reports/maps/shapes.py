"""Polygons, flattened onto a small grid so that a page can hold them."""

import math
from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

Ring = NDArray[np.float64]
# The outer ring, then its holes.
Polygon = list[Ring]
_GRID = 700


class Box(NamedTuple):
    west: float
    south: float
    east: float
    north: float

    @property
    def is_in_degrees(self) -> bool:
        return max(-self.west, self.east) <= 360 and max(-self.south, self.north) <= 90.1

    def overlaps(self, other: "Box") -> bool:
        across = self.west <= other.east and other.west <= self.east
        return across and self.south <= other.north and other.south <= self.north

    def widened(self, margin: float) -> "Box":
        return Box(self.west - margin, self.south - margin, self.east + margin, self.north + margin)


class Flat(NamedTuple):
    """GeoJSON features on the grid, each one's main part, and the grid's height over its width."""

    features: list[dict[str, Any]]
    centres: dict[str, tuple[int, int]]
    areas: dict[str, float]
    aspect: float


def polygons_of(geometry: Mapping[str, Any] | None) -> list[Polygon]:
    """Those of a GeoJSON geometry. Points and lines have none."""
    if not geometry:
        return []
    if geometry["type"] == "GeometryCollection":
        return [polygon for part in geometry["geometries"] for polygon in polygons_of(part)]
    if geometry["type"] not in ("Polygon", "MultiPolygon"):
        return []
    parts = [geometry["coordinates"]] if geometry["type"] == "Polygon" else geometry["coordinates"]
    found = [[np.array(ring, dtype=float)[:, :2] for ring in part] for part in parts if part]
    for ring in (ring for polygon in found for ring in polygon):
        if len(ring) < 3 or ring.shape[1] < 2 or not (abs(ring) < 1e9).all():
            raise ValueError("a ring has fewer than three points, or a point is not two numbers")
    return found


def every_polygon(shapes: Mapping[str, list[Polygon]]) -> list[Polygon]:
    return [polygon for shape in shapes.values() for polygon in shape]


def box_of(polygons: Iterable[Polygon]) -> Box:
    points = np.concatenate([polygon[0] for polygon in polygons])
    return Box(*points.min(axis=0).tolist(), *points.max(axis=0).tolist())


def _crosses(ring: Ring) -> Ring:
    following = np.roll(ring, -1, axis=0)
    return np.asarray(ring[:, 0] * following[:, 1] - following[:, 0] * ring[:, 1])


def _area(ring: Ring) -> float:
    return abs(float(_crosses(ring).sum())) / 2


def _centre(ring: Ring) -> tuple[int, int]:
    crosses = _crosses(ring)
    centre = ring.mean(axis=0)
    if crosses.sum():
        centre = crosses @ (ring + np.roll(ring, -1, axis=0)) / (3 * crosses.sum())
    return round(centre[0]), round(centre[1])


def in_one_piece(shapes: Mapping[str, list[Polygon]]) -> dict[str, list[Polygon]]:
    """A country that the 180th meridian cuts, such as Fiji, is put together."""
    box = box_of(every_polygon(shapes))
    if not box.is_in_degrees or box.east - box.west < 300:
        return dict(shapes)
    return {
        name: [[ring + (ring[:, :1] < 0) * [360, 0] for ring in polygon] for polygon in shape]
        for name, shape in shapes.items()
    }


def flatten(shapes: Mapping[str, list[Polygon]], box: Box | None = None) -> Flat:
    """Neighbours' borders snap to the same points, so no gap opens. `box` crops the shapes."""
    box = box or box_of(every_polygon(shapes))
    squeeze = math.cos(math.radians((box.south + box.north) / 2)) if box.is_in_degrees else 1
    size = np.array([(box.east - box.west) * squeeze, box.north - box.south]).clip(1e-9)
    scale = np.array([squeeze, 1]) * _GRID / size.max()

    def snapped(ring: Ring) -> Ring:
        points = np.rint((ring.clip(box[:2], box[2:]) - box[:2]) * scale)
        points = points[(points != np.roll(points, 1, axis=0)).any(axis=1)]
        return np.concatenate([points, points[:1]])

    features, centres, areas = [], {}, {}
    for name, shape in shapes.items():
        parts = [[snapped(ring) for ring in polygon] for polygon in shape]
        parts = [[ring for ring in part if _area(ring)] for part in parts if _area(part[0])]
        if not parts:  # Smaller than a cell of the grid.
            x, y = np.rint((shape[0][0][0].clip(box[:2], box[2:]) - box[:2]) * scale)
            parts = [[square(x, y, 1)]]
        largest = max((part[0] for part in parts), key=_area)
        centres[name], areas[name] = _centre(largest), _area(largest)
        coordinates = [[ring.astype(int).tolist() for ring in part] for part in parts]
        geometry = {"type": "MultiPolygon", "coordinates": coordinates}
        features.append((name, {"type": "Feature", "id": name, "geometry": geometry}))
    # A city inside a region is drawn after it.
    features.sort(key=lambda feature: -areas[feature[0]])
    return Flat([feature for _, feature in features], centres, areas, float(size[1] / size[0]))


def square(x: float, y: float, half: float) -> Ring:
    return np.asarray(half * np.array([[-1, -1], [1, -1], [1, 1], [-1, 1], [-1, -1]]) + [x, y])
