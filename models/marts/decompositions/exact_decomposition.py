from typing import Any

from warehouse.formulas.exact_table import exact_table
from warehouse.formulas.frames import in_parts


def model(dbt: Any, session: Any) -> Any:
    dbt.config(materialized="replaced_table")
    changes = dbt.ref("int_changes").filter("comparison = 'time'")
    components = dbt.ref("components").select("component, component_order")
    intervals = dbt.ref("int_intervals")
    inner = "pair_id, indices_known, from_population_id, to_population_id, is_known"
    flags = "is_partial, has_method_break"
    tables = (
        session.from_df(exact_table(part.df())).join(components, "component")
        for part in in_parts(changes, "pair_id", 200_000)
    )
    return (
        intervals.join(table, "pair_id, basis").select(f"* exclude ({inner}, {flags}), {flags}")
        for table in tables
    )
