"""Add and remove users' own methods."""

from loaders.observations.names import checked_name
from loaders.store.settings import Settings, parse_settings
from warehouse.database.progress import Progress, silent
from warehouse.database.reading import Location, require
from warehouse.database.writing import writing
from warehouse.writes.recording import store_bundled


def add_method(
    name: str,
    like: str,
    settings: Settings = (),
    *,
    db: Location = None,
    progress: Progress = silent,
) -> None:
    """Store a method that differs from `like` in some parameters, and build it everywhere."""
    from loaders.store import methods

    parsed = parse_settings(settings)
    with writing(db, progress) as change:
        if not change.was_built:
            store_bundled(change)
        methods.add_method(change.connection, checked_name(name, "method"), like, parsed)


def remove_method(name: str, *, db: Location = None, progress: Progress = silent) -> None:
    """Remove one of the user's own methods."""
    from loaders.store import methods

    require(db)
    with writing(db, progress) as change:
        methods.remove_method(change.connection, name)
