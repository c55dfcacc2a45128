"""Keep the rows that each write adds and removes, so that it can be listed and taken back."""

from datetime import UTC, datetime

import sqlalchemy as sa

from loaders.errors import WarehouseError
from loaders.observations.names import tidy
from loaders.store import schema
from loaders.store.statements import POPULATION, same, values

# The command of a write that only brought the bundled figures up to date.
BUILD = "build"


def _equal(left: str, right: str, table: sa.Table) -> str:
    return same(left, right, [f'"{column.name}"' for column in table.c], "is not distinct from")


def begin_write(connection: sa.Connection) -> None:
    """Copy the tables, for `end_write` to compare with."""
    copies = (f"create or replace temp table old_{t.name} as from {t}" for t in schema.CHANGES)
    connection.exec_driver_sql(";".join(copies))


def _follow_populations(connection: sa.Connection) -> None:
    """A saved scenario follows its survey to a new id, and its subgroup to a new name."""
    is_gone = f"not exists (from store.populations as p where {same('p', 's', POPULATION[1:])})"
    connection.exec_driver_sql(
        f"""update store.scenarios as s set survey_id = new.survey_id
        from old_survey_descriptions as old
        join store.survey_descriptions as new using (source, stated_id)
        where s.survey_id = old.survey_id and old.survey_id != new.survey_id
            and (s.source = old.source or {is_gone});
        update store.scenarios as s set subgroup = new.subgroup
        from old_populations as old
        join store.populations as new using (source, survey_id, dimension, stated_name)
        where {same("s", "old", POPULATION[1:])} and old.subgroup != new.subgroup and {is_gone}"""
    )


def end_write(connection: sa.Connection, command: str, subject: str) -> int | None:
    """Log what differs since `begin_write`. Give the write's number, or None if nothing does."""
    [last] = values(connection, sa.select(sa.func.max(schema.writes.c.write_id)))
    write_id, changed = (last or 0) + 1, 0
    for table, changes in schema.CHANGES.items():
        old = f"old_{table.name}"
        changed += connection.exec_driver_sql(
            f"""insert into {changes}
            select {write_id}, true, new.* from {table} as new
                anti join {old} as old on {_equal("new", "old", table)}
            union all
            select {write_id}, false, old.* from {old} as old
                anti join {table} as new on {_equal("new", "old", table)}"""
        ).rowcount
    if changed and values(connection, schema.scenarios.select().limit(1)):
        _follow_populations(connection)
    connection.exec_driver_sql(";".join(f"drop table old_{t.name}" for t in schema.CHANGES))
    if not changed:
        return None
    now = datetime.now(UTC).replace(tzinfo=None, microsecond=0)
    connection.execute(schema.writes.insert().values((write_id, now, command, tidy(subject))))
    return write_id


def write_to_undo(connection: sa.Connection, number: int | None) -> int:
    """The write with that number, or the latest of the user's own."""
    commands = {row.write_id: row.command for row in connection.execute(schema.writes.select())}
    own = [write_id for write_id, command in commands.items() if command != BUILD]
    if not own:
        raise WarehouseError("There is no write to undo.")
    if number is None:
        return int(max(own))
    if number not in commands:
        raise WarehouseError(f"There is no write {number}. `warehouse history` lists them.")
    if number > max(own):
        raise WarehouseError(f"Write {number} is a build. Its figures come with the release.")
    return number


def restore(connection: sa.Connection, write_id: int) -> bool:
    """Put the tables back as they were before a write. Say whether that took back a build."""
    for table, changes in schema.CHANGES.items():
        net = f"""(
            select * exclude (write_id, is_added), sum(if(is_added, 1, -1)) as times_added
            from {changes} where write_id >= {int(write_id)} group by all
        ) as net"""
        connection.exec_driver_sql(
            f"""delete from {table} as t
                where exists (from {net} where times_added > 0 and {_equal("t", "net", table)});
            insert into {table} select * exclude (times_added) from {net} where times_added < 0"""
        )
    writes = schema.writes
    return BUILD in values(
        connection, sa.select(writes.c.command).where(writes.c.write_id >= write_id)
    )


def clear(connection: sa.Connection) -> int:
    """Forget every write, and give their number."""
    for table in (*schema.CHANGES.values(), schema.record_changes):
        connection.execute(table.delete())
    return connection.execute(schema.writes.delete()).rowcount
