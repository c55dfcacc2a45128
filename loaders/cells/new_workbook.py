"""Write an Excel workbook, so that a full disk is a plain OSError."""

import io
import traceback
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import xlsxwriter
from xlsxwriter.exceptions import FileCreateError


@contextmanager
def new_workbook(file: Path, **options: object) -> Iterator[xlsxwriter.Workbook]:
    """The library's own temporary files go in the folder of `file`."""
    zipped = io.BytesIO()
    book = xlsxwriter.Workbook(zipped, {"tmpdir": str(file.parent), **options})
    yield book
    try:
        book.close()
    except FileCreateError as error:
        cause = error.args[0]
        # xlsxwriter left its zip open. Release it now, while its buffer is still writable.
        traceback.clear_frames(cause.__traceback__)
        raise cause from None
    file.write_bytes(zipped.getvalue())
