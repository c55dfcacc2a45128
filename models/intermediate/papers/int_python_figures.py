from typing import Any

from warehouse.formulas.paper_figures import association_figures, run_figures


def model(dbt: Any, session: Any) -> Any:
    dbt.config(materialized="replaced_table")
    constants = dict(dbt.ref("constants").select("constant, value").fetchall())
    calculations = dbt.ref("int_paper_calculations").filter("dimension = 'total'").df()
    samples = dbt.ref("int_regression_points").filter("scope = 'across_ages'")
    samples = samples.join(dbt.ref("printed_figures"), "source = paper", how="semi")
    points = samples.select("sample_id, unnest(x) as x, unnest(y) as y").df()
    of_calculations = session.from_df(run_figures(calculations, constants, "calculation_id"))
    of_samples = session.from_df(association_figures(points))
    columns = "figure::varchar as figure, detail::varchar as detail, value::double as value"
    return of_calculations.select(f"calculation_id, null::integer as sample_id, {columns}").union(
        of_samples.select(f"null, sample_id, {columns}")
    )
