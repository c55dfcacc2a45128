"""The cited figures that come with the package: a sheet for each source in `sources.csv`."""

import csv
from pathlib import Path
from typing import NamedTuple

_FOLDER = Path(__file__).parent


class BundledSource(NamedTuple):
    source: str
    citation: str
    caveat: str

    @property
    def path(self) -> Path:
        return _FOLDER / f"{self.source}.csv"


def bundled_sources() -> list[BundledSource]:
    with (_FOLDER / "sources.csv").open(encoding="utf-8") as file:
        return [BundledSource(**row) for row in csv.DictReader(file)]
