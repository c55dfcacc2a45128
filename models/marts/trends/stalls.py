from typing import Any

from warehouse.formulas.stalls import stalls


def model(dbt: Any, session: Any) -> Any:
    dbt.config(materialized="replaced_table")
    constants = dict(dbt.ref("constants").select("constant, value").fetchall())
    table = stalls(dbt.ref("int_trend_points").df(), constants)
    return dbt.ref("int_series").join(session.from_df(table), "series_id")
