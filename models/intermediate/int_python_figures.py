from typing import Any

from warehouse.formulas.paper_figures import association_figures, run_figures


def model(dbt: Any, session: Any) -> Any:
    constants = dict(dbt.ref("constants").select("constant, value").fetchall())
    runs = dbt.ref("int_paper_runs").filter("dimension = 'total'").df()
    samples = dbt.ref("int_samples").filter("scope = 'across_ages'")
    samples = samples.join(dbt.ref("printed_figures"), "source = paper", how="semi")
    points = samples.select("sample_id, unnest(x) as x, unnest(y) as y").df()
    of_runs = session.from_df(run_figures(runs, constants))
    of_samples = session.from_df(association_figures(points))
    columns = "figure::varchar as figure, detail::varchar as detail, value::double as value"
    return of_runs.select(f"run_id, null::integer as sample_id, {columns}").union(
        of_samples.select(f"null, sample_id, {columns}")
    )
