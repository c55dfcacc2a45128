from typing import Any

from warehouse.formulas.trends import projections


def model(dbt: Any, session: Any) -> Any:
    dbt.config(materialized="replaced_table")
    constants = dict(dbt.ref("constants").select("constant, value").fetchall())
    table = projections(dbt.ref("int_trend_points").df(), constants)
    return dbt.ref("int_series").join(session.from_df(table), "series_id")
