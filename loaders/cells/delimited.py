"""Read CSV and TSV in the encoding and with the separator that they were saved in."""

import codecs
import csv
import io
import re
from collections import Counter
from collections.abc import Iterator
from itertools import islice

from loaders.cells import limits
from loaders.cells.grid import HEADER_SEARCH_ROWS, Grid, make_grid
from loaders.errors import BadFile

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
SEPARATORS = ",;\t|"
_WESTERN_CODE_PAGES = ("cp1252", "mac_roman", "cp850")
# What another code page looks like when it is read as a Western one: rare signs, a capital or a
# dash inside a word, or a run of accented letters.
_MISREAD = re.compile(
    r"[^\x00-\x7fÀ-ÏÑ-ÖØ-Üß-ïñ-öø-üœŒ–—‘’“”†‡¹²³°±×…‰«»•©\xa0]"
    r"|[a-z][À-ÖØ-Ü]|[^\W\d][“”†‡¹²³°±×…‰«»•©‘][^\W\d]|\d[À-ÖØ-ü]\d|[À-ü]{3}"
)
_UNCOMMON = re.compile(r"[^\x00-\x7féèêáàâãäíóôõöúüñçÉ–’\xa0]")
_HEADER_WORD = re.compile(r"(country|survey|year|value|measure|tfr|indicator)[\w ()]*", re.I)


def _encoding(name: str, data: bytes, warnings: list[str]) -> str:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    start = data[:200]
    if start.count(0) > len(start) // 4:
        return "utf-16-be" if start[::2].count(0) > start[1::2].count(0) else "utf-16-le"
    if b"\0" in data:
        raise BadFile(f"{name}: this is not a text file, a workbook or a DHS recode file.")
    try:
        data.isascii() or data.decode("utf-8")
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
    else:
        return "utf-8"
    is_partly_utf8 = re.search(rb"\xc3[\xa0-\xbf]|\xe2\x80[\x90-\xa6]", data)
    words = b" ".join(set(re.findall(rb"\w{0,20}(?:[\x80-\xff]\w{0,20})+", data)))
    readings = {page: words.decode(page, "replace") for page in _WESTERN_CODE_PAGES}
    plausible = [page for page, text in readings.items() if not _MISREAD.search(text)]
    if plausible and not is_partly_utf8:
        encoding = min(plausible, key=lambda page: len(_UNCOMMON.findall(readings[page])))
        warnings.append(
            f"{name} is not UTF-8. It was read as {encoding}, which gives "
            f"{min(readings[encoding].split(' '))!r}. If that is wrong, state --encoding."
        )
        return encoding
    raise BadFile(
        f"{name}, row {line}: the text is not UTF-8, and its encoding cannot be told. "
        "Save it as UTF-8, or state it, as in --encoding cp1251."
    )


def decode(name: str, data: bytes, stated: str, warnings: list[str]) -> io.TextIOWrapper:
    """A stream of the file's text. Reading it raises UnicodeError where the bytes are damaged."""
    try:
        encoding = stated or _encoding(name, data, warnings)
        return io.TextIOWrapper(io.BytesIO(data), encoding, newline="")
    except LookupError:
        raise BadFile(f"{name}: {stated!r} is not a known encoding.") from None


def _separator(lines: list[str]) -> str:
    """The separator that splits out a header. Counting would be misled by decimal commas."""

    def header_words(separator: str) -> int:
        return max(
            sum(bool(_HEADER_WORD.fullmatch(cell.strip('"\ufeff \r\n'))) for cell in cells)
            for cells in (line[:10_000].split(separator) for line in lines or [""])
        )

    def evenness(separator: str) -> tuple[int, int]:
        """How many lines have the same number of it, and that number."""
        unquoted = (re.sub('"[^"]*"', "", line) for line in lines)
        counts = Counter(line.count(separator) for line in unquoted if separator in line)
        return max(((lines_alike, count) for count, lines_alike in counts.items()), default=(0, 0))

    # A title may hold one word of a header, so it takes two.
    return max(SEPARATORS, key=lambda one: (max(header_words(one), 1), evenness(one)))


def read_delimited(name: str, text: io.TextIOWrapper) -> Grid:
    separator = _separator(list(islice(text, HEADER_SEARCH_ROWS)))
    text.seek(0)
    reader = csv.reader(text, delimiter=separator, skipinitialspace=True, strict=True)

    def rows() -> Iterator[list[str]]:
        start = 0
        try:
            for row in reader:
                start = reader.line_num
                yield row
        except csv.Error as error:
            raise BadFile(
                f"{name}, row {start + 1}: a quotation mark is unclosed or out of place, "
                f"or a cell is too long ({error})."
            ) from None

    return make_grid(name, "", rows())


def check_size(name: str, data: bytes) -> None:
    """Refuse too many rows or cells, or too long a line, before any is parsed."""
    limits.check(name, max(data.count(b"\n"), data.count(b"\r")), limits.ROWS, "rows")
    if len(data) > limits.CELLS:
        limits.check(name, max(map(data.count, SEPARATORS.encode())), limits.CELLS, "cells")
    for start in range(0, len(data) - limits.MB, limits.MB):
        stop = start + limits.MB
        if data.find(b"\n", start, stop) < 0 and data.find(b"\r", start, stop) < 0:
            raise BadFile(f"{name}: a line is past the limit of {limits.MB:,} bytes.")
