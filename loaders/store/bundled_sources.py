"""The published figures that come with the package. They take the same path as a user's CSV."""

from dataclasses import replace

import sqlalchemy as sa

from loaders.bundled import bundled_sources
from loaders.files import read_file
from loaders.observations.batch import checksum
from loaders.observations.options import Options
from loaders.store import schema
from loaders.store.sources import BUNDLED, bundled_names, describe_source
from loaders.store.writer import Stored, write


def load_bundled(connection: sa.Connection) -> list[Stored]:
    """Load each bundled source that is absent, or has changed since it was stored."""
    loads = schema.loads
    present = set(
        connection.execute(sa.select(loads.c.source, loads.c.sha256).filter_by(format=BUNDLED))
    )
    names, stored = bundled_names(connection), []
    for bundled in bundled_sources():
        name = names[bundled.source]
        if (name, checksum(bundled.path)) not in present:
            batch = read_file(bundled.path, Options())
            origin = replace(batch.origin, format=BUNDLED, is_whole=True)
            stored.append(write(connection, replace(batch, origin=origin), name))
        own = loads.update().filter_by(source=name, format=BUNDLED)
        connection.execute(own.values(citation=bundled.citation))
        describe_source(connection, name, bundled.citation, bundled.caveat)
    return stored
