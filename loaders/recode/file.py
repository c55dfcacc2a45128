"""Read some columns of a Stata, SPSS or CSV file that has one row for each woman or birth."""

import csv
import io
import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any, Protocol

import numpy as np
from numpy.typing import NDArray

from loaders.cells import limits
from loaders.cells.delimited import SEPARATORS
from loaders.cells.grid import make_grid
from loaders.cells.numbers import parse_number
from loaders.errors import BadFile, BadValue
from loaders.recode.women import Column, Women

# The codes that words get, where a file has them in place of numbers.
FIRST_WORD_CODE = 100_000
# Single precision is exact for all but these, at half the memory.
_LONG_NUMBERS = re.compile(r"v00[15]|v021|.*weight|.*psu|clusterno|hh1")


class DataFile(Protocol):
    # Each variable's description, by its plain name.
    variables: dict[str, str]

    def read(self, numeric: Sequence[str], texts: Sequence[str] = ()) -> Women: ...


def plain_name(name: str) -> str:
    """B3$01, b3.01 and b3_1 are all b3_01."""
    name = re.sub(r"[$.]", "_", name.strip('\ufeff" ').lower())
    return re.sub(
        r"^(b3|b5|b19|p3|p32|kid\w+|brsfedur)_(\d)$", r"\1_0\2", re.sub("^m4_01$", "m4_1", name)
    )


def _precision(name: str) -> type[np.floating]:
    return np.float64 if _LONG_NUMBERS.fullmatch(name) else np.float32


def _from_texts(name: str, codes: NDArray[np.integer], texts: Sequence[str], women: Women) -> None:
    """An export may have a code's label in its place. The label is kept, under a code of ours."""
    values, labels = np.full(len(texts), np.nan, _precision(name)), dict[int, str]()
    for code in np.unique(codes).tolist():
        try:
            values[code] = parse_number(re.sub(r"^\.[a-z]$", "", texts[code])).value
        except BadValue:
            values[code] = FIRST_WORD_CODE + len(labels)
            labels[FIRST_WORD_CODE + len(labels)] = texts[code]
    column: Column = values[codes]
    if not np.isnan(column).all():
        women.columns[name], women.labels[name] = column, labels


def _check_whole(name: str, path: Path, metadata: dict[str, Any]) -> None:
    """Stata keeps its labels last. A file cut there would still give every row."""
    if path.suffix.lower() != ".dta":
        return
    size, position = path.stat().st_size, metadata.get("value_labels_offset") or 0
    with path.open("rb") as file:
        if metadata["version"] >= 117:
            file.seek(-12, 2)
            position = size if file.read() == b"</stata_dta>" else size + 1
        while metadata["version"] >= 110 and 0 < position < size:
            file.seek(position)
            order: Any = metadata["byte_order"].lower()
            position += 40 + int.from_bytes(file.read(4), order)
    if position > size:
        raise BadFile(f"{name}: the file is truncated. Download it again.")


def _label(text: str) -> str:
    """Old Stata files name no encoding, and are read as Windows-1252 even if they hold UTF-8."""
    with suppress(UnicodeError):
        text = bytes(ord(c) if ord(c) < 256 else c.encode("cp1252")[0] for c in text).decode()
    return " ".join(text.split())


class StatisticsFile:
    """A Stata or SPSS file."""

    def __init__(self, name: str, path: Path) -> None:
        from polars_readstat import ScanReadstat

        self._name = name
        with self._reading():
            self._reader = ScanReadstat(str(path), preserve_order=True)
            metadata = self._reader.metadata
            self._found = {plain_name(v["name"]): v for v in metadata["variables"]}
            self._rows = metadata["row_count"]
            limits.check(name, self._rows, limits.WOMEN, "rows")
            _check_whole(name, path, metadata)
        self.variables = {key: found.get("label") or "" for key, found in self._found.items()}

    @contextmanager
    def _reading(self) -> Iterator[None]:
        try:
            yield
        except (BadFile, MemoryError, KeyboardInterrupt):
            raise
        # A Rust panic is a BaseException. Its message is dropped: it could quote a woman's data.
        except BaseException:
            raise BadFile(f"{self._name}: the file is truncated or damaged.") from None

    def read(self, numeric: Sequence[str], texts: Sequence[str] = ()) -> Women:
        import polars as pl

        found = self._found
        worded = [key for key in numeric if found[key]["type"].startswith("Str")]

        def column(key: str) -> pl.Expr:
            own = pl.col(found[key]["name"]).alias(key)
            if key in (*texts, *worded):
                return own.cast(pl.String).fill_null("")
            return own.cast(pl.Float64 if _precision(key) is np.float64 else pl.Float32)

        with self._reading():
            frame = self._reader.df.select(map(column, (*numeric, *texts))).collect(
                engine="streaming"
            )
        if not frame.height or frame.height < self._rows:
            raise BadFile(f"{self._name}: the file is {'truncated' if self._rows else 'empty'}.")
        labels = {
            key: {int(float(c)): _label(t) for c, t in given.items() if re.fullmatch(r"[\d.]+", c)}
            for key in numeric
            if key not in worded and (given := found[key].get("value_labels"))
        }
        columns = {key: frame.drop_in_place(key).to_numpy() for key in numeric if key not in worded}
        women = Women(columns, labels, {key: frame[key].to_numpy() for key in texts})
        for key in worded:
            words, codes = np.unique(frame[key].to_numpy(), return_inverse=True)
            _from_texts(key, codes, [word.strip() for word in words], women)
        return women


def header_names(line: str) -> tuple[str, list[str]]:
    """The separator of a header, and the plain names in it."""
    separator = max(SEPARATORS, key=line.count)
    return separator, [plain_name(name) for name in line.rstrip("\r\n").split(separator)]


class TextFile:
    """A CSV export, which may have thousands of columns."""

    def __init__(self, name: str, text: io.TextIOWrapper) -> None:
        self._name, self._text = name, text
        self._separator, self._names = header_names(text.readline())
        self.variables = dict.fromkeys(self._names, "")

    def _rows(self, wanted: list[int]) -> Iterator[list[str]]:
        reader = csv.reader(self._text, delimiter=self._separator, strict=True)
        try:
            for row in filter(any, reader):
                if len(row) != len(self._names):
                    raise csv.Error(
                        f"it has {len(row)} cells, and the header has {len(self._names)}"
                    )
                limits.check(self._name, reader.line_num, limits.WOMEN, "rows")
                yield [row[index] for index in wanted]
        except (csv.Error, UnicodeError) as error:
            cause = error if isinstance(error, csv.Error) else "its encoding needs --encoding"
            raise BadFile(f"{self._name}, row {reader.line_num + 1}: {cause}.") from None

    def read(self, numeric: Sequence[str], texts: Sequence[str] = ()) -> Women:
        names = [*numeric, *texts]
        grid = make_grid(self._name, "", self._rows([self._names.index(name) for name in names]))
        if not len(grid.codes):
            raise BadFile(f"{self._name}: the file is empty.")
        women, words = Women({}), np.array(grid.texts, object)
        for name, codes in zip(names, grid.codes.T, strict=True):
            if name in texts:
                women.texts[name] = words[codes]
            else:
                _from_texts(name, codes, grid.texts, women)
        return women
