"""Read the columns that the indices need from a Stata or SPSS file, zipped or not."""

import re
import shutil
import tempfile
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import dataclass
from functools import partial
from pathlib import Path, PurePosixPath
from typing import Any

import numpy as np
from numpy.typing import NDArray

from loaders.cells import limits
from loaders.errors import BadFile

Column = NDArray[np.floating]
_NEEDED = re.compile(
    r"v0(00|01|05|08|11|12|17|20|21|24|25)|v10[126]|v190|v201|v213|v312|v40[56]|v502|v536"
    r"|awfact[turew]|(b3|b19|p3|p32)_\d\d|b5_01|m4_1|sqtype"
)
_REQUIRED = ("v005", "v008", "v011", "b3_01")
_OTHER_FILES = {
    "hv000": "a household (HR) or household member (PR) file",
    "mv000": "a men's (MR) or couples' (CR) file",
    "bidx": "a births (BR) or children's (KR) file",
    "b3": "a births (BR) or children's (KR) file",
    "pidx": "a pregnancy (GR or NR) file",
}


@dataclass(frozen=True)
class Recode:
    """Numeric columns by lower-case name. A column with no value at all is left out."""

    columns: dict[str, Column]
    labels: dict[str, dict[int, str]]
    country_code: str
    calendar: list[str] | None

    def first(self, *names: str) -> str | None:
        return next((name for name in names if name in self.columns), None)


def recode_format(start: bytes) -> str | None:
    """'dta' or 'sav' for a file that starts with these bytes."""
    if start.startswith((b"$FL2", b"$FL3")):
        return "sav"
    return "dta" if re.match(rb"<stata_dta>|[\x66-\x73][\x01\x02]\x01", start) else None


def _member(name: str, archive: zipfile.ZipFile) -> zipfile.ZipInfo:
    members = [
        member
        for member in archive.infolist()
        if member.filename.lower().endswith((".dta", ".sav"))
        and not PurePosixPath(member.filename).name.startswith("._")
    ]
    if not members:
        raise BadFile(
            f"{name}: the zip has no Stata (.dta) or SPSS (.sav) file. "
            "Download one of those two formats. Unzip any other file before you load it."
        )
    if len(members) > 1:
        listed = ", ".join(member.filename for member in members[:10])
        raise BadFile(
            f"{name}: the zip has more than one data file ({listed}). Unzip it and load one."
        )
    limits.check(name, members[0].file_size, limits.RECODE_BYTES, "unzipped bytes")
    return members[0]


@contextmanager
def _readable(path: Path, scratch: Path | None) -> Iterator[Path]:
    """The data under a name that ends in .dta or .sav, which the reader goes by."""
    with ExitStack() as stack:
        folder = Path(stack.enter_context(tempfile.TemporaryDirectory(dir=scratch)))
        data = path.resolve()
        with data.open("rb") as file:
            is_zip = file.read(2) == b"PK"
        if is_zip:
            # Where the system allows, the copy has no name, so that not even a kill leaves it.
            data = folder / "unzipped"
            is_nameless = Path("/proc/self/fd").is_dir()
            opener = partial(tempfile.TemporaryFile, dir=folder) if is_nameless else data.open
            copy = stack.enter_context(opener("w+b"))
            try:
                with (
                    zipfile.ZipFile(path) as archive,
                    archive.open(_member(path.name, archive)) as member,
                ):
                    copy.write(start := member.read(16))
                    if recode_format(start):  # Anything else is refused below, unread.
                        shutil.copyfileobj(member, copy, limits.MB)
            except (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError) as error:
                raise BadFile(f"{path.name}: the zip is truncated or damaged ({error}).") from None
            copy.flush()
            if is_nameless:
                data = Path(f"/proc/self/fd/{copy.fileno()}")
        limits.check(path.name, data.stat().st_size, limits.RECODE_BYTES, "bytes")
        with data.open("rb") as file:
            kind = recode_format(file.read(16))
        if kind is None:
            raise BadFile(f"{path.name}: its data file is neither Stata nor SPSS.")
        if data.suffix.lower() != f".{kind}":
            (folder / f"recode.{kind}").symlink_to(data)
            data = folder / f"recode.{kind}"
        yield data


def _check_kind(name: str, variables: dict[str, Any]) -> None:
    for marker, kind in _OTHER_FILES.items():
        if marker in variables or marker.replace("000", "001") in variables:
            raise BadFile(f"{name}: this is {kind}. Load the women's individual recode (IR).")
    if lacking := [variable for variable in _REQUIRED if variable not in variables]:
        raise BadFile(
            f"{name}: it has no {', '.join(lacking)}, so it is not a DHS individual recode."
        )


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


def _read(name: str, path: Path, with_calendar: bool) -> Recode:
    import polars as pl
    from polars_readstat import ScanReadstat

    reader = ScanReadstat(str(path), preserve_order=True)
    metadata = reader.metadata
    variables = {
        v["name"].lower().replace("$", "_").replace(".", "_"): v for v in metadata["variables"]
    }
    _check_kind(name, variables)
    limits.check(name, metadata["row_count"], limits.WOMEN, "women")
    _check_whole(name, path, metadata)
    numeric = [key for key in variables if _NEEDED.fullmatch(key) and key != "v000"]
    texts = [key for key in ("v000", "vcal_1")[: 1 + with_calendar] if key in variables]
    if worded := [key for key in numeric if variables[key]["type"].startswith("Str")]:
        raise BadFile(f"{name}: {worded[0]} holds text, where a recode file has numeric codes.")
    # Single precision is exact for all but weights and cluster numbers, at half the memory.
    frame = reader.df.select(
        *(
            pl.col(variables[key]["name"])
            .cast(pl.Float64 if key in ("v001", "v005", "v021") else pl.Float32)
            .alias(key)
            for key in numeric
        ),
        *(pl.col(variables[key]["name"]).cast(pl.String).fill_null("").alias(key) for key in texts),
    ).collect(engine="streaming")
    if not frame.height or frame.height < metadata["row_count"]:
        raise BadFile(f"{name}: the file is {'truncated' if metadata['row_count'] else 'empty'}.")
    codes = (
        sorted({c.strip()[:2].upper() for c in frame["v000"].unique()}) if "v000" in texts else [""]
    )
    if len(codes) > 1:
        raise BadFile(
            f"{name}: it pools several countries ({', '.join(codes)}). Load each survey's own file."
        )
    labels = {
        key: {int(float(c)): _label(t) for c, t in found.items() if re.fullmatch(r"[\d.]+", c)}
        for key in numeric
        if (found := variables[key].get("value_labels"))
    }
    calendar = frame["vcal_1"].to_list() if "vcal_1" in texts else None
    filled = [key for key in numeric if frame[key].null_count() < frame.height]
    columns = {key: frame.drop_in_place(key).to_numpy() for key in filled}
    return Recode(columns, labels, codes[0], calendar)


def open_recode(path: Path, scratch: Path | None, with_calendar: bool) -> Recode:
    with _readable(path, scratch) as data:
        try:
            return _read(path.name, data, with_calendar)
        except (BadFile, MemoryError, KeyboardInterrupt):
            raise
        # The reader's own panics are no Exception. Its message could quote a woman's data.
        except BaseException:
            raise BadFile(f"{path.name}: the file is truncated or damaged.") from None
