"""Write files whole or not at all."""

import errno
import os
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import duckdb

from loaders.errors import WarehouseError
from warehouse.database.reading import Database

_NO_ROOM = [os.strerror(number) for number in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)]


@contextmanager
def staged(target: Path, database: Database | None = None) -> Iterator[Path]:
    """A folder whose files move beside `target` once all are written."""
    try:
        if database and target.exists() and target.samefile(database.path):
            raise WarehouseError(f"{target} is the database itself. Choose another name.")
        target.parent.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(prefix=".partial-", dir=target.parent) as folder:
            yield Path(folder)
            for file in sorted(Path(folder).rglob("*")):
                place = target.parent / file.relative_to(folder)
                if file.is_dir():
                    place.mkdir(exist_ok=True)
                else:
                    file.replace(place)
    except OSError as error:
        raise WarehouseError(f"{target} cannot be written: {error.strerror}.") from None
    except duckdb.IOException as error:
        cause = next((words for words in _NO_ROOM if words in str(error)), error)
        raise WarehouseError(f"{target.parent} cannot be written: {cause}.") from None
