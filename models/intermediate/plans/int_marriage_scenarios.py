from typing import Any

from warehouse.formulas.frames import in_parts
from warehouse.formulas.marriage import INPUTS, marriage_scenarios


def model(dbt: Any, session: Any) -> Any:
    dbt.config(materialized="replaced_table")
    labels = dbt.ref("int_labels")
    reported = dbt.ref("int_indices").filter("purpose = 'survey' and is_reported")
    calculations = reported.select(", ".join(INPUTS)).join(
        labels.select("population_id, dimension"), "population_id"
    )
    return (
        session.from_df(marriage_scenarios(part.df()))
        for part in in_parts(calculations, "population_id", 20_000)
    )
