from typing import Any

from warehouse.formulas.frames import frame
from warehouse.formulas.targets import targets


def model(dbt: Any, session: Any) -> Any:
    constants = dict(dbt.ref("constants").select("constant, value").fetchall())
    runs = dbt.ref("int_indices").filter("kind = 'survey' and is_reported")
    runs = runs.select("* not like '%_derivation'").df()
    table = frame(targets(runs, constants, constants["replacement_tfr"]))
    return dbt.ref("int_labels").join(session.from_df(table), "population_id")
