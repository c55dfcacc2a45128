from typing import Any

from warehouse.formulas.frames import frame, in_parts
from warehouse.formulas.targets import INPUTS, targets


def model(dbt: Any, session: Any) -> Any:
    dbt.config(materialized="replaced_table")
    constants = dict(dbt.ref("constants").select("constant, value").fetchall())
    labels = dbt.ref("int_labels")
    reported = dbt.ref("int_indices").filter("purpose = 'survey' and is_reported")
    demand = reported.select("population_id, method, demand_percent")
    levers = reported.select("* replace (unlinked_cc as cc)").select(", ".join(INPUTS))
    tables = (
        frame(targets(part.df(), constants, constants["replacement_tfr"]))
        for part in in_parts(levers, "population_id", 20_000)
    )
    return (
        labels.join(session.from_df(table), "population_id")
        .join(demand, "population_id, method")
        .select("* replace (if(lever = 'cpr_percent', demand_percent, null) as demand_percent)")
        for table in tables
    )
