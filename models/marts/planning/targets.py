from typing import Any

from warehouse.formulas.frames import frame
from warehouse.formulas.targets import targets


def model(dbt: Any, session: Any) -> Any:
    constants = dict(dbt.ref("constants").select("constant, value").fetchall())
    calculations = dbt.ref("int_indices").filter("purpose = 'survey' and is_reported")
    calculations = calculations.select("* not like '%_derivation'").df()
    table = frame(targets(calculations, constants, constants["replacement_tfr"]))
    return dbt.ref("int_labels").join(session.from_df(table), "population_id")
