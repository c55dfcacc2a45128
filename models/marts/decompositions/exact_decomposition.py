from typing import Any

from warehouse.formulas.exact_table import exact_table


def model(dbt: Any, session: Any) -> Any:
    parts = session.from_df(exact_table(dbt.ref("int_changes").filter("comparison = 'time'").df()))
    parts = parts.join(dbt.ref("components").select("component, component_order"), "component")
    inner = "pair_id, indices_known, from_population_id, to_population_id, is_known"
    flags = "is_partial, has_method_break"
    joined = dbt.ref("int_intervals").join(parts, "pair_id, basis")
    return joined.select(f"* exclude ({inner}, {flags}), {flags}")
