from typing import Any

from warehouse.formulas.frames import frame
from warehouse.formulas.targets import targets


def model(dbt: Any, session: Any) -> Any:
    constants = dict(dbt.ref("constants").select("constant, value").fetchall())
    reported = dbt.ref("int_indices").filter("purpose = 'survey' and is_reported")
    calculations = reported.select("* not like '%_derivation'").df()
    table = frame(targets(calculations, constants, constants["replacement_tfr"]))
    demand = reported.select("population_id, method, demand_percent")
    joined = dbt.ref("int_labels").join(session.from_df(table), "population_id")
    return joined.join(demand, "population_id, method").select(
        "* replace (if(lever = 'cpr_percent', demand_percent, null) as demand_percent)"
    )
