from typing import Any

from warehouse.formulas.marriage import marriage_scenarios


def model(dbt: Any, session: Any) -> Any:
    runs = dbt.ref("int_indices").filter("kind = 'survey' and is_reported")
    table = marriage_scenarios(runs.join(dbt.ref("int_labels"), "population_id").df())
    return dbt.ref("int_labels").join(session.from_df(table), "population_id")
