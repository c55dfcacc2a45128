from typing import Any

from warehouse.formulas.plan_tables import plan_table


def model(dbt: Any, session: Any) -> Any:
    dbt.config(materialized="replaced_table")
    table = plan_table(
        "projected_population",
        requests=dbt.ref("int_plan_requests"),
        starts=dbt.ref("int_plan_starts"),
        surveys=dbt.ref("int_plan_surveys"),
        constants=dbt.ref("constants"),
    )
    return session.from_df(table)
