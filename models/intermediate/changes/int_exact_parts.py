from typing import Any

from warehouse.formulas.exact_table import INPUTS, exact_table
from warehouse.formulas.frames import in_parts


def model(dbt: Any, session: Any) -> Any:
    dbt.config(materialized="replaced_table")
    changes = dbt.ref("int_changes").filter("comparison = 'time'").select(", ".join(INPUTS))
    components = dbt.ref("components").select("component, component_order")
    return (
        session.from_df(exact_table(part.df())).join(components, "component")
        for part in in_parts(changes, "pair_id", 50_000)
    )
