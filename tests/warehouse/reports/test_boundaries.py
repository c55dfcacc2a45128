"""Boundary files, whole and damaged."""

import io
import json
import zipfile

import pytest
import shapefile

from loaders.cells import limits
from loaders.errors import BadFile
from warehouse.reports.maps.boundaries import read_boundaries
from warehouse.reports.maps.shapes import flatten, in_one_piece, square

RING = [[0, 0], [0, 1], [1, 1], [1, 0], [0, 0]]


def geojson(geometry):
    return json.dumps({"features": [{"properties": {"name": "Ségou"}, "geometry": geometry}]})


WHOLE = geojson({"type": "Polygon", "coordinates": [RING]})


def zipped(encoding="utf-8", **changes):
    parts = {suffix: io.BytesIO() for suffix in ("shp", "dbf")}
    with shapefile.Writer(**parts, encoding=encoding) as writer:
        writer.field("name", "C")
        writer.poly([RING])
        writer.record("Ségou")
    with zipfile.ZipFile(file := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for suffix, part in parts.items():
            if content := changes.get(suffix, bytes)(part.getvalue()):
                archive.writestr(f"shps/Regions.{suffix.upper()}", content)
    return file.getvalue()


def read(content, tmp_path):
    (path := tmp_path / "shapes").write_bytes(
        content.encode() if isinstance(content, str) else content
    )
    return read_boundaries(path)


@pytest.mark.parametrize(
    "content",
    [WHOLE, WHOLE.encode("utf-8-sig"), WHOLE.encode("utf-16"), zipped(), zipped("cp1252")],
    ids=range(5),
)
def test_a_name_and_its_shape_are_read(content, tmp_path):
    [[shape]] = read(content, tmp_path).layers
    assert shape.fields == {"name": "Ségou"} and shape.polygons[0][0].tolist() == RING


DAMAGED = [
    (WHOLE[:-9], "line 1, column"),
    ("country,survey", "no boundary file"),
    ('{"type": "Topology"}', "TopoJSON"),
    ('{"features": [3]}', "shape 1: it is damaged"),
    (geojson({"type": "Point", "coordinates": [1, 2]}), "no polygons"),
    (geojson({"type": "Polygon", "coordinates": [[[0, 0], [1, None], [2, 2]]]}), "shape 1"),
    (geojson({"type": "Polygon", "coordinates": RING}), "shape 1"),
    ('{"a":' * 100_000, "damaged"),
    (zipped()[:-30], "truncated or damaged"),
    (zipped(shp=lambda whole: whole[:-20]), "truncated or damaged"),
    (zipped(dbf=lambda whole: whole[:40]), "truncated or damaged"),
    (zipped(dbf=lambda whole: b""), "has no .dbf"),
    (zipped(shp=lambda whole: b""), "holds no shapefile"),
]


@pytest.mark.parametrize(("content", "cause"), DAMAGED, ids=[cause for _, cause in DAMAGED])
def test_damage_is_named(content, cause, tmp_path):
    with pytest.raises(BadFile, match=f"^shapes.*{cause}"):
        read(content, tmp_path)


def test_a_file_is_refused_by_its_size_zipped_or_not(monkeypatch, tmp_path):
    monkeypatch.setattr(limits, "BOUNDARY_BYTES", 2000)
    for content in (WHOLE + " " * 2000, zipped(dbf=lambda whole: whole + bytes(9000))):
        with pytest.raises(BadFile, match="past the limit of 2,000"):
            read(content, tmp_path)


def test_islands_either_side_of_the_date_line_stay_together():
    flat = flatten(in_one_piece({"west": [[square(179, 0, 1)]], "east": [[square(-179, 0, 1)]]}))
    assert flat.aspect == pytest.approx(0.5) and flat.centres["west"][0] < flat.centres["east"][0]
