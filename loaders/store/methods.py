"""Store the bundled methods, the vocabulary, and users' own methods."""

from collections.abc import Mapping, Sequence
from typing import Any

import sqlalchemy as sa

from loaders.errors import WarehouseError, suggestion
from loaders.observations.names import reference
from loaders.observations.vocabulary import MEASURES
from loaders.store import schema
from loaders.store.settings import PARAMETERS, Setting, describe
from loaders.store.statements import replace_rows, values

BUNDLED_METHODS = [row["method"] for row in reference("methods")]
_OWN_ORDER = 100


def _typed(table: sa.Table, row: Mapping[str, str]) -> dict[str, Any]:
    def value(kind: type, text: str) -> Any:
        return text == "true" if kind is bool else kind(text) if text else None

    return {name: value(table.c[name].type.python_type, text) for name, text in row.items()}


def _own_methods(connection: sa.Connection) -> list[str]:
    return values(connection, sa.select(schema.methods.c.method).filter_by(sort_order=_OWN_ORDER))


def store_reference(connection: sa.Connection) -> None:
    """Bring the bundled methods and the vocabulary up to this release."""
    own = _own_methods(connection)  # One may have a name that a later release took.
    methods = [dict(row) for row in reference("methods") if row["method"] not in own]
    weights = {method["method"]: method.pop("weights") for method in methods}
    effectiveness = [
        {
            "method": name,
            "contraceptive": row["contraceptive"],
            "effectiveness": row["effectiveness"],
        }
        for name in weights
        for row in reference("effectiveness")
        if row["weights"] == weights[name]
    ]
    for table, rows in ((schema.methods, methods), (schema.effectiveness, effectiveness)):
        replace_rows(connection, table, "method", [_typed(table, row) for row in rows])
    measures = [
        {"measure": m.name, "unit": m.unit, "description": m.description} for m in MEASURES.values()
    ]
    replace_rows(connection, schema.measure_types, "measure", measures)
    table = schema.effectiveness_sets
    sets = [{c.name: row[c.name] for c in table.c} for row in reference("effectiveness_sets")]
    replace_rows(connection, table, "effectiveness_set", [_typed(table, row) for row in sets])


def _method(connection: sa.Connection, name: str) -> dict[str, Any]:
    known = {r["method"]: dict(r) for r in connection.execute(schema.methods.select()).mappings()}
    if name not in known and name in ("auto", "auto_bundled"):
        raise WarehouseError(
            f"{name} is the merged record's own method, and cannot be copied or removed. Its "
            "model is that of classic."
        )
    if name not in known:
        hint = suggestion(name, list(known)) or f" There are: {', '.join(known)}."
        raise WarehouseError(f"There is no method {name!r}.{hint}")
    return known[name]


def _check_own(connection: sa.Connection, name: str) -> None:
    if name.casefold() in BUNDLED_METHODS and name not in _own_methods(connection):
        raise WarehouseError(f"{name} is a bundled method, and cannot be changed or removed.")


def add_method(
    connection: sa.Connection, name: str, like: str, settings: Sequence[Setting]
) -> None:
    """Store a copy of a method with some parameters changed, in place of any of that name."""
    _check_own(connection, name)
    method = _method(connection, like)
    table = schema.effectiveness
    rows = connection.execute(table.select().where(table.c.method == like))
    effectiveness = {row.contraceptive: row.effectiveness for row in rows}
    # A set comes first, so that one contraceptive can be changed beside it.
    for setting in sorted(settings, key=lambda setting: bool(setting.contraceptive)):
        is_parameter = setting.measure in PARAMETERS or setting.contraceptive
        settable = sorted(method["settable"].split())
        if not is_parameter or setting.measure not in settable:
            examples = {"effectiveness": "effectiveness_pill and the like"}
            listed = ", ".join(examples.get(name, name) for name in settable)
            raise WarehouseError(f"A method like {like} cannot set {setting.name}, only: {listed}.")
        if setting.contraceptive:
            effectiveness[setting.contraceptive] = setting.value
        elif setting.measure == "effectiveness_set":
            effectiveness |= {
                row["contraceptive"]: float(row["effectiveness"])
                for row in reference("effectiveness_sets")
                if row["effectiveness_set"] == setting.choice
            }
        elif setting.choice:
            method |= _typed(schema.methods, {setting.measure: setting.choice})
        else:
            method[setting.measure] = setting.value
    description = f"Like {like}" + (f", with {describe(settings)}" if settings else "")
    method |= {"method": name, "description": description, "sort_order": _OWN_ORDER}
    method["is_stand_in"] = False
    replace_rows(connection, schema.methods, "method", [method])
    connection.execute(table.delete().where(table.c.method == name))
    own = [
        {"method": name, "contraceptive": c, "effectiveness": e} for c, e in effectiveness.items()
    ]
    replace_rows(connection, table, "method", own)


def remove_method(connection: sa.Connection, name: str) -> None:
    _check_own(connection, name)
    _method(connection, name)
    for table in (schema.methods, schema.effectiveness):
        connection.execute(table.delete().where(table.c.method == name))
