"""Sizes past which an input is refused before it is read. docs/loading.md lists them."""

from loaders.errors import BadFile

MB = 1_000_000

TEXT_BYTES = 1_000 * MB
STREAM_BYTES = 5_000 * MB
JSON_BYTES = 200 * MB
JSON_OBJECTS = 1_000_000
JSON_VALUES = 15_000_000
WORKBOOK_BYTES = 300 * MB
BOUNDARY_BYTES = 100 * MB
RECODE_BYTES = 20_000 * MB
ROWS = 20_000_000
COLUMNS = 1_000
CELLS = 250_000_000
WORKBOOK_CELLS = 20_000_000
WOMEN = 5_000_000
DOWNLOAD_BYTES = 500 * MB
API_PAGES = 1_000
API_ROWS = 200_000
API_REPLY_BYTES = 50 * MB


def check(name: str, amount: int, limit: int, what: str) -> None:
    if amount > limit:
        raise BadFile(f"{name}: {amount:,} {what} is past the limit of {limit:,}.")
