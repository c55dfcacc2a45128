"""A paper's folder, and its record of what was written there."""

import hashlib
import json
import os
from pathlib import Path
from typing import NamedTuple

from loaders.errors import WarehouseError
from loaders.observations.names import listed
from warehouse.render.whole_files import staged

RECORD = "paper.json"


class Record(NamedTuple):
    warehouse_version: str
    countries: list[str]
    # False where a women's file gave them, since its replicates are of clusters and stay private.
    can_reproduce_intervals: bool
    # Every figure at full precision, by its table, row and column.
    figures: dict[str, float]
    # The SHA-256 of each file as it was written.
    files: dict[str, str]


def _checksum(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


def read_record(folder: Path) -> Record:
    path = folder / RECORD
    try:
        record = Record(**json.loads(path.read_bytes()))
        return record._replace(figures=dict(record.figures), files=dict(record.files))
    except OSError as error:
        raise WarehouseError(f"{path} cannot be read: {error.strerror}.") from None
    except (ValueError, TypeError):
        raise WarehouseError(f"{path} is not as `warehouse paper` writes it.") from None


def _unchanged(folder: Path) -> set[str]:
    """The files that an earlier paper wrote here, and that nobody has edited."""
    if not (folder / RECORD).exists():
        return set()
    written = read_record(folder).files
    places = (folder, folder / "tables", folder / "figures")
    present = {
        path.relative_to(folder).as_posix(): path for one in places for path in one.glob("*")
    }
    return {
        name
        for name, path in present.items()
        if name in written and path.is_file() and _checksum(path.read_bytes()) == written[name]
    }


def write(folder: Path, files: dict[str, bytes], record: Record) -> None:
    """An earlier paper's unchanged files are replaced or removed. Any other file is left alone."""
    ours = _unchanged(folder)
    taken = [name for name in files if name not in ours and os.path.lexists(folder / name)]
    if taken:
        raise WarehouseError(
            f"{folder} already has {listed(taken, 5)}, which `paper` did not write as it stands. "
            "Move it, or choose another folder. Nothing was written."
        )
    record = record._replace(files={name: _checksum(content) for name, content in files.items()})
    with staged(folder / RECORD) as partial:
        for name, content in files.items():
            (partial / name).parent.mkdir(exist_ok=True)
            (partial / name).write_bytes(content)
        (partial / RECORD).write_text(json.dumps(record._asdict(), indent=1), encoding="utf-8")
    for name in ours - set(files):
        (folder / name).unlink()
