from typing import Any

from warehouse.formulas.exact_table import exact_table
from warehouse.formulas.frames import in_parts


def model(dbt: Any, session: Any) -> Any:
    dbt.config(materialized="replaced_table")
    factors = dbt.ref("int_factors")
    pairs = factors.select(
        "pair_id, comparison, from_population_id, to_population_id, interpolated"
    )
    columns = """* exclude (pair_id, basis, interpolated) replace (component::varchar as component),
        list_contains(interpolated, component::varchar) as is_interpolated"""
    return (
        pairs.join(session.from_df(exact_table(part.df())), "pair_id").select(columns)
        for part in in_parts(
            factors.select("* exclude (interpolated, estimated)"), "pair_id", 200_000
        )
    )
