"""Save and remove scenarios and plans. They share their names, since one command removes both."""

from collections.abc import Mapping, Sequence
from typing import Any

import sqlalchemy as sa

from loaders.errors import WarehouseError, suggestion
from loaders.store import schema
from loaders.store.settings import Setting, describe
from loaders.store.statements import replace_rows, values


def _save(connection: sa.Connection, table: sa.Table, given: Mapping[str, Any]) -> None:
    other = schema.plans if table is schema.scenarios else schema.scenarios
    if given["scenario"] in values(connection, sa.select(other.c.scenario)):
        raise WarehouseError(
            f"A saved {other.name[:-1]} is called {given['scenario']}. Choose another name."
        )
    replace_rows(connection, table, "scenario", [{c.name: given.get(c.name) for c in table.c}])


def save_plan(connection: sa.Connection, plan: Mapping[str, Any]) -> None:
    _save(connection, schema.plans, plan)


def save_scenario(
    connection: sa.Connection, name: str, start: Mapping[str, Any], settings: Sequence[Setting]
) -> None:
    """`start` has the source, survey, dimension, subgroup and method that the settings change."""
    _save(connection, schema.scenarios, {**start, "scenario": name, "settings": describe(settings)})
    table = schema.scenario_settings
    connection.execute(table.delete().where(table.c.scenario == name))
    replace_rows(
        connection, table, "scenario", [{"scenario": name} | s._asdict() for s in settings]
    )


def remove(connection: sa.Connection, name: str) -> None:
    tables = (schema.scenarios, schema.plans, schema.scenario_settings)
    known = [one for table in tables[:2] for one in values(connection, sa.select(table.c.scenario))]
    if name not in known:
        raise WarehouseError(f"There is no scenario {name!r}.{suggestion(name, known)}")
    for table in tables:
        connection.execute(table.delete().where(table.c.scenario == name))
