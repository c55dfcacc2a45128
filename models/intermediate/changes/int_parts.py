from typing import Any

import pandas as pd

from warehouse.formulas.das_gupta import split_change

INDICES = {"cm": "marriage", "cc": "contraception", "ca": "abortion", "ci": "infecundability"}


def model(dbt: Any, session: Any) -> Any:
    dbt.config(materialized="replaced_table")
    columns = "from_population_id, to_population_id, index_name, ratio"
    steps = dbt.ref("int_step_ratios").select(f"'step' as comparison, {columns}")
    gaps = dbt.ref("int_gap_ratios").select(f"comparison, {columns}")
    surveys = dbt.ref("int_merged_surveys")
    ratios = ", ".join(f"max(ratio) filter (index_name = '{name}') as {name}" for name in INDICES)
    pairs: pd.DataFrame = (
        steps.union(gaps)
        .aggregate(f"comparison, from_population_id, to_population_id, {ratios}")
        .join(
            surveys.select("population_id as from_population_id, tfr as t0"), "from_population_id"
        )
        .join(surveys.select("population_id as to_population_id, tfr as t1"), "to_population_id")
        .df()
    )
    known = [pairs[name].astype(float).fillna(1) for name in INDICES]
    *parts, unexplained = split_change(pairs["t0"], pairs["t1"], known)
    for (name, component), part in zip(INDICES.items(), parts, strict=True):
        pairs[component] = part.where(pairs[name].notna())
    pairs["unexplained"] = unexplained
    components = [*INDICES.values(), "unexplained"]
    long = session.from_df(pairs).select(
        f"""comparison::varchar as comparison, from_population_id, to_population_id,
        t0 as from_tfr, t1 as to_tfr, coalesce({", ".join(INDICES)}) is not null as is_split,
        unnest({components}) as component, unnest([{", ".join(components)}]) as births"""
    )
    return long.filter("births is not null")
