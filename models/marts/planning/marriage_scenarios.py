from typing import Any

from warehouse.formulas.marriage import marriage_scenarios


def model(dbt: Any, session: Any) -> Any:
    calculations = dbt.ref("int_indices").filter("purpose = 'survey' and is_reported")
    dimensions = dbt.ref("int_labels").select("population_id, dimension")
    calculations = calculations.select("* not like '%_derivation'").join(
        dimensions, "population_id"
    )
    table = marriage_scenarios(calculations.df())
    return dbt.ref("int_labels").join(session.from_df(table), "population_id")
