"""Check the arguments of the Python API as a notebook gives them, and explain them in `help()`."""

import inspect
import os
import textwrap
from collections.abc import Callable, Iterable, Mapping
from functools import wraps
from numbers import Real
from typing import Any, ParamSpec, TypeVar

from loaders.errors import BadValue

P = ParamSpec("P")
T = TypeVar("T")


def _text(value: Any) -> str:
    if not isinstance(value, str):
        raise ValueError("text")
    return value


def _survey(value: Any) -> str:
    """A year that went through a DataFrame may be 2014.0."""
    return f"{value:g}" if isinstance(value, Real) else _text(value)


def _number(value: Any) -> float:
    try:
        return float(value)
    except (TypeError, ValueError):
        raise ValueError("a number") from None


def _switch(value: Any) -> bool:
    """Any text is true to Python, even 'false'. NumPy's booleans, 0 and 1 are taken."""
    if not (isinstance(value, Real) or getattr(value, "shape", None) == ()) or value not in (0, 1):
        raise ValueError("True or False")
    return bool(value)


def _year(value: Any) -> int:
    if not _number(value).is_integer():
        raise ValueError("a year")
    return int(_number(value))


def _whole_number(value: Any) -> int:
    if not _number(value).is_integer():
        raise ValueError("a whole number")
    return int(_number(value))


def _path(value: Any) -> Any:
    if not isinstance(value, str | os.PathLike):
        raise ValueError("a path")
    return value


def _collection(value: Any) -> Any:
    if isinstance(value, str):
        return [value]
    if not isinstance(value, Iterable):
        raise ValueError("a list or a mapping")
    return value if isinstance(value, Mapping) else list(map(_text, value))


def _is_frame(value: Any) -> bool:
    return hasattr(value, "columns") and hasattr(value, "attrs")


def _frame(value: Any) -> Any:
    if not _is_frame(value):
        raise ValueError("a DataFrame")
    return value


def _file(value: Any) -> Any:
    if not isinstance(value, str | os.PathLike) and not _is_frame(value):
        raise ValueError("a path or a DataFrame")
    return value


def _function(value: Any) -> Any:
    if not callable(value):
        raise ValueError("a function")
    return value


_SURVEY = "A year, a label such as '1993-94', or a DHS id."
# Each argument's check and meaning. A key such as `load.source` holds for one function.
ARGUMENTS: dict[str, tuple[Callable[[Any], Any], str]] = {
    "abortion": (_text, "The estimator of abortion in a women's file: induced, haq or rabbi."),
    "ages": (_switch, "Split the change by age group."),
    "all_countries": (_switch, "Take every country."),
    "api_url": (_text, "The API's address. Default: WAREHOUSE_API_URL, else the DHS Program's."),
    "base": (_text, "The source whose surveys are completed."),
    "basis": (_text, "'predicted' or 'observed'. Default: both."),
    "boundaries": (_path, "Regions' shapes for the map: GeoJSON, or a zipped shapefile."),
    "build": (_switch, "False stores without rebuilding the tables."),
    "by": (_text, "A dimension: region, residence, education, wealth or your own."),
    "citation": (_text, "How to cite the figures of this load."),
    "clear": (_switch, "Forget every write and old value."),
    "complete": (
        _switch,
        "Trust that a women's file is whole, though an age or a place is absent.",
    ),
    "countries": (_text, "Names or ISO3 codes, one by one or as a list."),
    "country": (_text, "A name or an ISO3 code."),
    "compare.country": (_text, "The country to set beside the others, or a list that it heads."),
    "trend.country": (_text, "A name or an ISO3 code, or a list of them."),
    "export.country": (_text, "Write a workbook for a person, of this country alone."),
    "load.country": (_text, "The country, for a file that does not name it."),
    "cpr": (_collection, "Goals for prevalence in percent, as {2035: 70} or ['2035=70']."),
    "credit": (_text, "Whom to credit for the shapes. Default: what their file says."),
    "details": (_switch, "Display the rows, and not the short answer."),
    "db": (_path, "The database. Default: WAREHOUSE_DB, else ./warehouse.duckdb."),
    "dry_run": (_switch, "Tell what would be read and replaced, and store nothing."),
    "duration": (_text, "The estimator of mean durations in a women's file: dhs or haq."),
    "encoding": (_text, "The encoding of text that is not UTF-8, such as 'cp1251'."),
    "end": (_survey, f"The later survey. {_SURVEY} Default: the last."),
    "exact": (_switch, "Share out the interaction, by Das Gupta's method."),
    "files": (_file, "Paths or DataFrames, one by one or as a list."),
    "fillers": (_text, "The sources to borrow from, in order."),
    "folder": (_path, "The paper's folder."),
    "format": (_text, "'parquet', 'csv' or 'xlsx'. Default: by the path's extension."),
    "table.format": (_text, "'markdown' or 'latex'."),
    "frame": (_frame, "What a question such as `decompose` gave, or some of its rows."),
    "header_row": (_whole_number, "The number of the row that holds a sheet's headers."),
    "like": (_text, "The method to start from."),
    "mapping": (_collection, "What a sheet's headers and cells mean, as in {'Births': 'tfr'}."),
    "measure": (_text, "The measure of a sheet that does not name it."),
    "trend.measure": (_text, "A figure of analytics.country_years, such as 'cpr_percent'."),
    "method": (_text, "How the indices are computed. Default: auto."),
    "mix": (_collection, "Goals for shares of users, as {2035: {'pill': 60, 'implant': 40}}."),
    "national": (_switch, "National figures only, in a few requests."),
    "needs": (_switch, "Give users and supplies by contraceptive."),
    "name": (_text, "Its name."),
    "none": (_switch, "Prefer no source."),
    "number": (_whole_number, "The number of a write, as `history` gives it."),
    "others": (_text, "The other countries, one by one or as a list."),
    "path": (_path, "Where to write."),
    "population": (_switch, "Write the sheet of population figures, for `plan`."),
    "fetch.population": (_switch, "Get the UN's figures for `plan`, in place of surveys."),
    "population_url": (_text, "Where to look for each of the UN's files, by its name."),
    "port": (_whole_number, "The port to serve on."),
    "prefer": (_switch, "Make its source the most preferred."),
    "progress": (_function, "Called with a step's name, how much of it is done, and its size."),
    "query": (_text, "One SELECT, in DuckDB's SQL."),
    "region": (_text, "A UN region, such as 'Southern Asia', whose countries are added."),
    "decompose.region": (_text, "An area, such as 'Southern Asia', to give the pace of."),
    "save": (_text, "A name to keep it under, through every rebuild."),
    "schema": (_text, "The PostgreSQL schema to fill."),
    "settings": (_collection, "A mapping such as {'cpr_percent': 70}, or texts like 'ca=0.95'."),
    "skip_failed": (_switch, "Store the rest if some surveys fail."),
    "source": (_text, "Whose figures to use. Default: the merged record."),
    "load.source": (
        _text,
        "The source to load into. Default: the publisher's, or the file's name.",
    ),
    "plan.source": (_text, "Whose population figures to use. Default: the latest population."),
    "unload.source": (_text, "The source to remove."),
    "sources": (_text, "The sources, the most preferred first."),
    "start": (_survey, f"The earlier survey. {_SURVEY} Default: the first."),
    "subgroup": (_text, "One subgroup, such as 'Rural'."),
    "survey": (_survey, _SURVEY),
    "survey_source": (_text, "Whose survey to start from. Default: the merged record."),
    "tables": (_collection, "The tables to write. Default: all."),
    "tfr": (_number, "The TFR to reach. Default: replacement, 2.1."),
    "plan.tfr": (_collection, "Goals for the TFR, as {2035: 2.1} or ['2035=2.1']."),
    "to": (_year, "The last year. Default: 45 years on."),
    "url": (_text, "An address like postgresql://user@host/database."),
    "year": (_year, "Use the surveys nearest this year, not the latest."),
    "target.year": (_year, "Give the pace of prevalence that reaches the target by this year."),
}


def _flattened(values: Iterable[Any]) -> list[Any]:
    def is_list(value: Any) -> bool:
        is_one = isinstance(value, str | bytes | Mapping) or _is_frame(value)
        return isinstance(value, Iterable) and not is_one

    return [one for value in values for one in (value if is_list(value) else [value])]


def checked(operation: Callable[P, T]) -> Callable[P, T]:
    """An argument of the wrong type is refused by name. None stands for its default."""
    signature, function = inspect.signature(operation), operation.__name__
    parameters = signature.parameters
    rules = {n: ARGUMENTS.get(f"{function}.{n}") or ARGUMENTS[n] for n in parameters}
    takes_many = any(p.kind is p.VAR_POSITIONAL for p in parameters.values())

    def converted(name: str, value: Any) -> Any:
        if value is None and parameters[name].default is not parameters[name].empty:
            return parameters[name].default
        try:
            return rules[name][0](value)
        except ValueError as error:
            given = textwrap.shorten(repr(value), 60, placeholder="...")
            raise BadValue(f"{function}: {name} must be {error}, not {given}.") from None

    @wraps(operation)
    def call(*args: P.args, **kwargs: P.kwargs) -> T:
        given = _flattened(args) if takes_many else args
        if args and not given:
            raise BadValue(f"{function}: the list is empty.")
        bound = signature.bind(*given, **kwargs)
        for name, value in bound.arguments.items():
            if parameters[name].kind is parameters[name].VAR_POSITIONAL:
                bound.arguments[name] = tuple(converted(name, one) for one in value)
            else:
                bound.arguments[name] = converted(name, value)
        return operation(*bound.args, **bound.kwargs)

    lines = (
        textwrap.fill(f"{name}: {text}", 92, initial_indent=" " * 4, subsequent_indent=" " * 8)
        for name, (_, text) in rules.items()
    )
    call.__doc__ = "\n".join([inspect.getdoc(operation) or "", "", "Args:", *lines])
    return call
