"""Read a boundary file: GeoJSON, or a zip of shapefiles. Only polygons are taken."""

import codecs
import io
import json
import re
import struct
import warnings
import zipfile
import zlib
from collections.abc import Iterable, Iterator
from contextlib import suppress
from pathlib import Path, PurePosixPath
from typing import Any, NamedTuple

import shapefile

from loaders.cells import limits
from loaders.errors import BadFile
from loaders.observations.names import tidy
from warehouse.reports.maps.shapes import Polygon, polygons_of

_FORMATS = "Give GeoJSON, or a zip that holds a shapefile's .shp and .dbf."
_MALFORMED = (AttributeError, IndexError, KeyError, OverflowError, TypeError, ValueError)
_CREDIT_KEYS = ("attribution", "copyright", "credit", "license", "licence", "source")
# What a publisher asks for, by a mark in its shapes' fields or in the zip's citation.txt.
_CREDITS = {
    "BGD-ADM1-17875467": "geoBoundaries, © OpenStreetMap contributors, ODbL 1.0",
    "BGD-ADM2-16705992": (
        "geoBoundaries, from the Bangladesh Bureau of Statistics and OCHA, CC BY 3.0 IGO"
    ),
    "spatialdata.dhsprogram.com": (
        "Spatial Data Repository, The Demographic and Health Surveys Program, ICF, ODbL 1.0"
    ),
    "shapeGroup": "geoBoundaries, whose metadata gives the licence",
}


class Shape(NamedTuple):
    # Its fields of text, one of which may be its name.
    fields: dict[str, str]
    polygons: list[Polygon]


class Boundaries(NamedTuple):
    name: str
    layers: list[list[Shape]]
    credit: str


def _layer(name: str, features: Iterable[Any]) -> list[Shape]:
    shapes = []
    for number, feature in enumerate(features, 1):
        try:
            fields = (feature.get("properties") or {}) | {"": feature.get("id")}
            polygons = polygons_of(feature["geometry"])
        except _MALFORMED as error:
            raise BadFile(f"{name}, shape {number}: it is damaged ({error}).") from None
        if polygons:
            texts = {key: tidy(value) for key, value in fields.items() if isinstance(value, str)}
            shapes.append(Shape(texts, polygons))
    return shapes


def _read_geojson(name: str, data: bytes) -> tuple[list[list[Shape]], str]:
    if not re.match(rb"[\s\0\xef\xbb\xbf\xfe\xff]*\{", data):
        raise BadFile(f"{name}: this is no boundary file. {_FORMATS}")
    try:
        found = json.loads(data)
    except json.JSONDecodeError as error:
        place = f"line {error.lineno}, column {error.colno}"
        raise BadFile(f"{name}, {place}: it is truncated or damaged ({error.msg}).") from None
    except UnicodeError:
        raise BadFile(f"{name}: GeoJSON must be UTF-8 text, and this is not.") from None
    except (RecursionError, ValueError):
        raise BadFile(f"{name}: it is damaged.") from None
    features = [found] if found.get("type") == "Feature" else found.get("features")
    if not isinstance(features, list):
        what = "is TopoJSON" if found.get("type") == "Topology" else "has no features"
        raise BadFile(f"{name}: it {what}. {_FORMATS}")
    stated_credit = (found[key] for key in _CREDIT_KEYS if isinstance(found.get(key), str))
    return [_layer(name, features)], ", ".join(stated_credit)


def _features(files: dict[str, bytes]) -> Iterator[Any]:
    encoding = "utf-8"
    with suppress(LookupError, ValueError):
        encoding = codecs.lookup(files.get(".cpg", b"").decode().split()[-1]).name
    if len(files[".shp"]) < 2 * struct.unpack(">i", files[".shp"][24:28])[0]:
        raise ValueError("its .shp is shorter than its header says")
    with warnings.catch_warnings(action="ignore"):
        for tried, errors in ((encoding, "strict"), ("cp1252", "replace")):
            parts = {suffix: io.BytesIO(files[f".{suffix}"]) for suffix in ("shp", "dbf")}
            reader = shapefile.Reader(**parts, encoding=tried, encodingErrors=errors)
            with suppress(UnicodeError, shapefile.ShapefileException):
                records = reader.records(deleted_as_None=True)
                break
        else:
            raise ValueError("its .dbf cannot be read")
        for shape, record in zip(reader.shapes(), records, strict=True):
            if record is not None and shape.points:
                yield {"properties": record.as_dict(), "geometry": shape.__geo_interface__}


def _read_zip(name: str, data: bytes) -> tuple[list[list[Shape]], str]:
    stems: dict[str, dict[str, bytes]] = {}
    stated_credit, size = "", 0
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        for member in archive.infolist():
            path = PurePosixPath(member.filename.lower())
            is_citation = path.name == "citation.txt"
            if path.name[:1] != "." and (is_citation or path.suffix in (".shp", ".dbf", ".cpg")):
                size += member.file_size
                limits.check(name, size, limits.BOUNDARY_BYTES, "bytes, unzipped,")
                content = archive.read(member)
                stems.setdefault(str(path.with_suffix("")), {})[path.suffix] = content
                stated_credit = content.decode(errors="replace") if is_citation else stated_credit
    layers = []
    for stem, files in stems.items():
        if ".shp" in files:
            if ".dbf" not in files:
                raise BadFile(f"{name}: {stem}.shp has no .dbf, which holds its names.")
            layers.append(_layer(f"{name}, {stem}.shp", _features(files)))
    if not layers:
        raise BadFile(f"{name}: the zip holds no shapefile. {_FORMATS}")
    return layers, stated_credit


def read_boundaries(path: Path, credit: str | None = None) -> Boundaries:
    try:
        limits.check(path.name, path.stat().st_size, limits.BOUNDARY_BYTES, "bytes")
        with path.open("rb") as file:
            data = file.read(limits.BOUNDARY_BYTES)
    except OSError as error:
        raise BadFile(f"{path} cannot be read: {error.strerror}.") from None
    damage = (zipfile.BadZipFile, zlib.error, struct.error, EOFError, OSError, RuntimeError)
    try:
        layers, stated_credit = (_read_zip if data.startswith(b"PK") else _read_geojson)(
            path.name, data
        )
    except (*damage, *_MALFORMED, shapefile.ShapefileException, shapefile.GeoJSON_Error) as error:
        raise BadFile(f"{path.name}: it is truncated or damaged ({error}).") from None
    if not (layers := list(filter(None, layers))):
        raise BadFile(f"{path.name}: it has no polygons, and a map of regions needs them.")
    marks = f"{stated_credit} {layers[0][0].fields}"
    known = next((text for mark, text in _CREDITS.items() if mark in marks), "")
    return Boundaries(path.name, layers, credit or known or tidy(stated_credit)[:400])
