"""A result that is a list of flat records, whose fields are the keys of its rows."""

from collections.abc import Callable, Iterable
from dataclasses import fields
from typing import Any, TypeVar

from warehouse.database.reading import Row

T = TypeVar("T")


def field_names(kind: Any) -> list[str]:
    return [field.name for field in fields(kind)]


def as_rows(records: Iterable[object]) -> list[Row]:
    return [dict(vars(record)) for record in records]


def reader(kind: type[T]) -> Callable[[list[Row]], list[T]]:
    """The inverse of `as_rows`. A column that a user's DataFrame lacks is null."""
    names = field_names(kind)
    return lambda rows: [kind(**{name: row.get(name) for name in names}) for row in rows]
