from typing import Any

from warehouse.formulas.associations import associations


def model(dbt: Any, session: Any) -> Any:
    dbt.config(materialized="replaced_table")
    samples = dbt.ref("int_regression_points").filter("purpose = 'survey'")
    table = associations(samples.select("sample_id, unnest(x) as x, unnest(y) as y").df())
    joined = samples.join(session.from_df(table), "sample_id")
    return joined.select("* exclude (sample_id, purpose, x, y)")
