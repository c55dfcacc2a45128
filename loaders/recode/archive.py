"""Get at the data files in a download, zipped or not, and leave no copy of them behind."""

import gzip
import re
import shutil
import sys
import tempfile
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from functools import partial
from pathlib import Path, PurePosixPath
from typing import IO

from loaders.cells import limits
from loaders.errors import BadFile

GZIP_MARK = b"\x1f\x8b"
_OPEN_FILES = Path("/proc/self/fd")


def recode_format(start: bytes) -> str | None:
    """'dta' or 'sav' for a file that starts with these bytes."""
    if start.startswith((b"$FL2", b"$FL3")):
        return "sav"
    return "dta" if re.match(rb"<stata_dta>|[\x66-\x73][\x01\x02]\x01", start) else None


def _members(name: str, archive: zipfile.ZipFile) -> list[zipfile.ZipInfo]:
    """The one data file, or a MICS download's women and births."""
    found = [
        (PurePosixPath(member.filename).name.lower(), member)
        for member in archive.infolist()
        if member.filename.lower().endswith((".dta", ".sav"))
    ]
    members = [member for base, member in found if not base.startswith("._")]
    if any(base[:-4] == "wm" for base, _ in found):
        mics = sorted(((b[:-4], m) for b, m in found if b[:-4] in ("wm", "bh")), key=lambda f: f[0])
        members = [member for _, member in reversed(mics)]
        is_one_survey = len(mics) == len(dict(mics))
    else:
        is_one_survey = len(members) == 1
    if not members:
        raise BadFile(
            f"{name}: the zip has no Stata (.dta) or SPSS (.sav) file. "
            "Download one of those two formats. Unzip any other file before you load it."
        )
    if not is_one_survey:
        listed = ", ".join(member.filename for member in members[:10])
        raise BadFile(
            f"{name}: the zip has more than one data file ({listed}). Unzip it and load one."
        )
    limits.check(name, sum(m.file_size for m in members), limits.RECODE_BYTES, "unzipped bytes")
    return members


def _kind(name: str, start: bytes) -> str:
    if not (kind := recode_format(start)):
        raise BadFile(f"{name}: its data file is neither Stata nor SPSS.")
    return kind


def _unpacked(name: str, member: IO[bytes] | gzip.GzipFile, stem: Path, stack: ExitStack) -> Path:
    """Where the system allows, the copy has no name, so that not even a kill leaves it."""
    start = member.read(16)
    path = stem.with_suffix(f".{_kind(name, start)}")
    is_nameless = sys.platform == "linux" and _OPEN_FILES.is_dir()  # Wine has this folder too.
    opener = partial(tempfile.TemporaryFile, dir=stem.parent) if is_nameless else path.open
    copy = stack.enter_context(opener("w+b"))
    while start:
        copy.write(start)
        limits.check(name, copy.tell(), limits.RECODE_BYTES, "unzipped bytes")
        start = member.read(limits.MB)
    if is_nameless:
        copy.flush()
        path.symlink_to(_OPEN_FILES / str(copy.fileno()))
    else:
        copy.close()
    return path


def _well_named(path: Path, stem: Path) -> Path:
    limits.check(path.name, path.stat().st_size, limits.RECODE_BYTES, "bytes")
    with path.open("rb") as file:
        named = stem.with_suffix(f".{_kind(path.name, file.read(16))}")
    if path.suffix.lower() == named.suffix:
        return path
    try:
        named.symlink_to(path.resolve())
    except OSError:  # Windows needs a privilege to make symbolic links.
        shutil.copyfile(path, named)
    return named if named.exists() else Path(shutil.copyfile(path, named))


@contextmanager
def data_files(path: Path, scratch: Path | None) -> Iterator[list[Path]]:
    """The data under names that end in .dta or .sav, which the reader goes by."""
    with ExitStack() as stack:
        folder = Path(stack.enter_context(tempfile.TemporaryDirectory(dir=scratch)))
        with path.open("rb") as file:
            mark = file.read(2)
        try:
            if mark == b"PK":
                with zipfile.ZipFile(path) as archive:
                    files = [
                        _unpacked(
                            path.name, stack.enter_context(archive.open(m)), folder / str(n), stack
                        )
                        for n, m in enumerate(_members(path.name, archive))
                    ]
            elif mark == GZIP_MARK:
                with gzip.open(path) as member:
                    files = [_unpacked(path.name, member, folder / "0", stack)]
            else:
                files = [_well_named(path, folder / "0")]
        except (zipfile.BadZipFile, gzip.BadGzipFile, zlib.error, EOFError, RuntimeError) as error:
            raise BadFile(f"{path.name}: the zip is truncated or damaged ({error}).") from None
        yield files
