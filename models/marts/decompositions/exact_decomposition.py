from typing import Any

from warehouse.formulas.exact_table import exact_table


def model(dbt: Any, session: Any) -> Any:
    parts = session.from_df(exact_table(dbt.ref("int_changes").filter("comparison = 'time'").df()))
    parts = parts.join(dbt.ref("components").select("component, component_order"), "component")
    return dbt.ref("int_intervals").join(parts, "pair_id, basis").select("* exclude (pair_id)")
