"""The published figures that come with the package. They take the same path as a user's CSV."""

from dataclasses import replace

import sqlalchemy as sa

from loaders.bundled import bundled_sources
from loaders.files import read_file
from loaders.observations.batch import checksum
from loaders.observations.options import Options
from loaders.store import schema
from loaders.store.writer import BUNDLED, Stored, describe_source, read_catalogue, write


def load_bundled(connection: sa.Connection) -> list[Stored]:
    """Load each bundled source that is absent, or has changed since it was stored."""
    checksums: set[str] = set(
        connection.scalars(sa.select(schema.loads.c.sha256).filter_by(format=BUNDLED))
    )
    catalogue = read_catalogue(connection)
    stored = []
    for source in bundled_sources():
        path = source.path
        if checksum(path) not in checksums:
            batch = read_file(path, catalogue, Options())
            origin = replace(batch.origin, format=BUNDLED, is_whole=True)
            stored.append(write(connection, replace(batch, origin=origin), source.source))
        describe_source(connection, *source)
    return stored
