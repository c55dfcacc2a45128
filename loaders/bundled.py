"""The published figures that come with the package. They take the same path as a user's CSV."""

import csv
from dataclasses import replace
from pathlib import Path

import sqlalchemy as sa

from loaders import schema
from loaders.files import checksum, read_file
from loaders.options import Options
from loaders.writer import BUNDLED, Stored, describe_source, read_catalogue, write

FIGURES = Path(__file__).parent / "figures"


def load_bundled(connection: sa.Connection) -> list[Stored]:
    """Load each bundled source that is absent, or has changed since it was stored."""
    checksums: set[str] = set(
        connection.scalars(sa.select(schema.loads.c.sha256).filter_by(format=BUNDLED))
    )
    catalogue = read_catalogue(connection)
    with (FIGURES / "sources.csv").open(encoding="utf-8") as file:
        sources = list(csv.DictReader(file))
    stored = []
    for source in sources:
        path = FIGURES / f"{source['source']}.csv"
        if checksum(path) not in checksums:
            batch = read_file(path, catalogue, Options())
            origin = replace(batch.origin, format=BUNDLED, is_whole=True)
            stored.append(write(connection, replace(batch, origin=origin), source["source"]))
        describe_source(connection, **source)
    return stored
