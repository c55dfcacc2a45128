"""The store's subgroups. Each keeps the name that its file gave, and is stored under one name."""

from collections import defaultdict
from collections.abc import Sequence

import sqlalchemy as sa

from loaders.observations.catalogue import Population
from loaders.observations.names import listed
from loaders.observations.subgroup_names import Mention, best_spelling, name_subgroups
from loaders.store import schema
from loaders.store.statements import POPULATION, same, temporary_table, tuples


def match_subgroups(
    connection: sa.Connection, source: str, populations: Sequence[Population]
) -> list[tuple[str, str]]:
    """For each of a load's populations, the name to store it under, and its stated name.

    One that the source has already, by its DHS id or in another spelling, keeps its row.
    """
    table = schema.populations
    surveys = {
        population.survey_id for population in populations if population.dimension != "total"
    }
    stored = table.select().where(table.c.source == source, table.c.survey_id.in_(surveys))
    by_code, by_name, by_stored_name = {}, {}, {}
    for row in connection.execute(stored).all() if surveys else ():
        by_code[row.survey_id, row.dimension, row.code] = row
        by_name[row.survey_id, row.dimension, row.stated_name.casefold()] = row
        by_stored_name[row.survey_id, row.dimension, row.subgroup.casefold()] = row
    names = []
    for survey_id, dimension, subgroup, *_, code, _ in populations:
        key = survey_id, dimension, subgroup.casefold()
        found = by_code.get((survey_id, dimension, code)) if code else None
        found = found or by_name.get(key) or by_stored_name.get(key)
        if not found:
            names.append((subgroup, subgroup))
        elif found.stated_name.casefold() == subgroup.casefold():
            names.append((found.subgroup, best_spelling([found.stated_name, subgroup])))
        else:
            names.append((found.subgroup, subgroup if code else found.stated_name))
    if len({(*p[:2], name) for p, (name, _) in zip(populations, names, strict=True)}) < len(names):
        # Two rows of one file are two subgroups, whatever was stored before.
        return [(population.subgroup, population.subgroup) for population in populations]
    return names


def settle_subgroups(connection: sa.Connection) -> list[str]:
    """Store every subgroup under its one name. Give a warning of the regions that got another."""
    rows = tuples(
        connection,
        """select country_iso3, dimension, subgroup,
            source, survey_id, survey_year, stated_name, code, level
        from store.populations join store.surveys using (survey_id) where dimension != 'total'""",
    )
    stored: dict[tuple[str, str], dict[Mention, str]] = defaultdict(dict)
    for iso3, dimension, subgroup, *fields in rows:
        stored[iso3, dimension][Mention(*fields)] = subgroup
    renames, said = [], set()
    for (_, dimension), old_names in stored.items():
        for mention, name in name_subgroups(list(old_names)).items():
            if name != old_names[mention]:
                renames.append((*mention[:2], dimension, old_names[mention], name))
                if name.casefold() != mention.name.casefold():
                    said.add(f"{mention.name} as {name}")
    if renames:
        columns = ", ".join(f"{name} text" for name in (*POPULATION, "new_name"))
        with temporary_table(connection, "renames", columns, renames):
            connection.exec_driver_sql(
                f"""update store.populations as t set parent = new_name from renames
                where {same("t", "renames", POPULATION[:3])} and t.parent = renames.subgroup"""
            )
            for table in ("populations", "observations", "replicates"):
                connection.exec_driver_sql(
                    f"""update store.{table} as t set subgroup = new_name from renames
                    where {same("t", "renames", POPULATION)}"""
                )
    if not said:
        return []
    return [f"Regions go by their DHS ids, so these are stored: {listed(sorted(said), 6)}."]
