from typing import Any

from warehouse.formulas.trends import credible_trends


def model(dbt: Any, session: Any) -> Any:
    dbt.config(materialized="replaced_table")
    constants = dict(dbt.ref("constants").select("constant, value").fetchall())
    points = dbt.ref("int_preferred_points")
    table = session.from_df(credible_trends(points.df(), constants))
    series = points.select("series_id, country_iso3, country, dimension, subgroup").distinct()
    return series.join(table, "series_id").select("* exclude (series_id)")
