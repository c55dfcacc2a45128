from typing import Any

from warehouse.formulas.frames import in_parts
from warehouse.formulas.marriage import marriage_scenarios


def model(dbt: Any, session: Any) -> Any:
    labels = dbt.ref("int_labels")
    reported = dbt.ref("int_indices").filter("purpose = 'survey' and is_reported")
    calculations = reported.select("* not like '%_derivation'").join(
        labels.select("population_id, dimension"), "population_id"
    )
    return (
        labels.join(session.from_df(marriage_scenarios(part.df())), "population_id")
        for part in in_parts(calculations, "population_id", 20_000)
    )
