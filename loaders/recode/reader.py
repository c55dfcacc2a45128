"""Tell whose women's file this is, and add each survey in it to a draft."""

from collections.abc import Iterable
from contextlib import ExitStack
from io import TextIOWrapper
from pathlib import Path
from types import ModuleType

from loaders.errors import BadFile, BadValue
from loaders.observations.batch import Draft, Origin, checksum
from loaders.observations.options import Options
from loaders.recode import dhs, ipums, mics
from loaders.recode.archive import data_files, recode_format
from loaders.recode.file import DataFile, StatisticsFile, TextFile
from loaders.recode.loader import add_survey
from loaders.recode.rounds import identify
from loaders.recode.women import Women

SOURCE = "microdata"
# Each has a NAME, a CITATION, the variables that are its MARKERS, and `surveys`.
_PROGRAMMES = (mics, ipums, dhs)


def programme_of(variables: Iterable[str]) -> ModuleType | None:
    names = set(variables)
    if {"v005", "v008", "v011"} <= names:  # An IPUMS extract may be merged in.
        return dhs
    return next((programme for programme in _PROGRAMMES if programme.MARKERS & names), None)


def _variables(path: Path, scratch: Path | None) -> dict[str, str]:
    """Those of a loose Stata or SPSS file. Any other file has none."""
    if not path.is_file():
        return {}
    with path.open("rb") as file:
        if not recode_format(file.read(16)):
            return {}
    with data_files(path, scratch) as [data]:
        return StatisticsFile(path.name, data).variables


def _birth_history(path: Path, options: Options, scratch: Path | None) -> Path | None:
    """A MICS bh.sav: the one loaded with this file, else the one beside it."""
    beside = (
        other for other in path.parent.iterdir() if other.name.lower() == f"bh{path.suffix.lower()}"
    )
    given = [other for other in options.files if mics.BIRTH_DATE in _variables(other, scratch)]
    given = given if len(given) == 1 else [other for other in given if other.parent == path.parent]
    return next(iter([*given, *beside]), None)


def is_read_with_another(path: Path, options: Options, scratch: Path | None) -> bool:
    """Whether this is the birth history of a MICS women's file that is loaded with it."""
    if len(options.files) < 2 or mics.BIRTH_DATE not in _variables(path, scratch):
        return False
    return any(
        "mstatus" in (found := _variables(other, scratch)) or "wm17" in found
        for other in options.files
        if other != path and _birth_history(other, options, scratch) == path
    )


def _add(surveys: list[Women], draft: Draft, options: Options) -> None:
    countries = {women.country for women in surveys}
    if (options.survey and surveys[1:]) or (options.country and len(countries) > 1):
        raise BadValue(
            f"it pools {len(surveys)} surveys, so --survey or --country cannot name them."
        )
    ids = [identify(women, draft, options) for women in surveys]
    if len(set(ids)) < len(ids):
        raise BadValue("it pools surveys of the same country and year. Load each one's own file.")
    surveys_by_warning: dict[str, list[str]] = {}
    for women, survey_id in zip(surveys, ids, strict=True):
        women.is_pooled = len(surveys) > 1
        if women.is_pooled and not women.names and {"v024", "v101"} & set(women.labels):
            women.warnings.append(
                "a pooled file has one set of region labels: check that they fit."
            )
            if len(countries) > 1:
                women.labels = {k: v for k, v in women.labels.items() if k not in ("v024", "v101")}
                women.warnings[-1] = (
                    "its countries share one set of labels, so regions are numbered."
                )
        add_survey(women, survey_id, draft, options)
        for warning in women.warnings:
            surveys_by_warning.setdefault(warning, []).append(survey_id)
    for warning, found in surveys_by_warning.items():
        which = "" if set(found) == set(ids) else f", {', '.join(found)}"
        draft.warnings.append(f"{draft.name}{which}: {warning}")


def read_women(
    path: Path,
    draft: Draft,
    options: Options,
    scratch: Path | None,
    text: TextIOWrapper | None = None,
) -> Origin:
    """`text` is the file's own, if it is a CSV export."""
    try:
        with ExitStack() as stack:

            def opened(one: Path) -> list[DataFile]:
                found = stack.enter_context(data_files(one, scratch))
                return [StatisticsFile(one.name, data) for data in found]

            files: list[DataFile] = [TextFile(path.name, text)] if text else opened(path)
            programme = programme_of(files[0].variables) or dhs
            if (
                programme is mics
                and not files[1:]
                and (births := _birth_history(path, options, scratch))
            ):
                files += opened(births)
            surveys = programme.surveys(files, options)
            files.clear()  # Windows deletes no file that a reader still holds.
        _add(surveys, draft, options)
    except BadValue as error:
        raise BadFile(f"{path.name}: {error}") from None
    return Origin(path.name, checksum(path), programme.NAME, SOURCE, programme.CITATION, True)
