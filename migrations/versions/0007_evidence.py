"""The evidence of each observation, what a method can do, and the record of builds."""

import sqlalchemy as sa
from alembic import op

revision = "0007"
down_revision = "0006"

# What earlier releases built in the schema `intermediate`. Their `data_dictionary` lists the rest.
_ALWAYS_BUILT = """int_ages int_changes int_effectiveness int_effects int_figures int_indices
    int_inputs int_intervals int_labels int_pairs int_python_figures int_scenario_values int_series
    int_standard_errors int_values printed_figures"""
_BUILT_AT_0003 = (
    "int_cases int_paper_runs int_revised int_runs int_samples int_shifts int_tfr_series"
)
_BUILT_AT_0006 = """compiled_sql input_groups int_calculation_inputs int_calculations int_citations
    int_classic_indices int_combined_observations int_input_sets int_last_build int_offers
    int_paper_calculations int_perturbations int_plan_requests int_plan_starts int_plan_surveys
    int_preferred_points int_ranking int_regression_points int_trend_points
    standard_supply_factors"""


def _add_evidence() -> None:
    op.add_column("observations", sa.Column("evidence", sa.String), schema="store")
    op.add_column("observations", sa.Column("estimator", sa.String), schema="store")
    op.execute(
        """update store.observations set evidence = if(
            survey_id in (select survey_id from store.surveys where survey_type = 'estimate'),
            'estimate',
            'measured'
        )"""
    )
    op.execute(
        """update store.observations set evidence = if(measure = 'tmfr', 'estimate', 'derived')
        where measure in ('tmfr', 'effectiveness') and load_id in (
            select load_id from store.loads
            where format = 'bundled' and origin in ('bdhs.csv', 'south_asia.csv')
        )"""
    )
    # In these formats the loader wrote `derivation` from a fixed list, and no user could.
    op.execute(
        """update store.observations set estimator = case derivation
            when 'induced abortions in three years' then 'induced'
            when 'all terminations in the last year' then 'haq'
            when 'terminations after eight weeks in three years, per married woman' then 'rabbi'
            else derivation
        end
        where derivation is not null and load_id in (
            select load_id from store.loads
            where format in ('DHS recode', 'IPUMS-DHS', 'MICS', 'UN World Contraceptive Use')
        )"""
    )


def _describe_methods() -> None:
    op.add_column("methods", sa.Column("is_stand_in", sa.Boolean), schema="store")
    op.add_column("methods", sa.Column("settable", sa.String), schema="store")
    op.execute(
        """update store.methods set is_stand_in = method = 'amenorrhea' and sort_order < 100,
        settable = 'total_fecundity uses_cp' || case model
            when 'classic' then ' duration_measure sterility_adjustment adolescent_rule'
                || ' effectiveness effectiveness_set'
            when 'revised' then ' duration_measure'
            else ''
        end"""
    )


def _record_earlier_builds() -> None:
    steps = op.create_table(
        "build_steps",
        sa.Column("name", sa.String, nullable=False),
        sa.Column("kind", sa.String, nullable=False),
        sa.Column("schema_name", sa.String),
        sa.Column("table_name", sa.String),
        sa.Column("definition", sa.String),
        sa.Column("table_comment", sa.String),
        sa.Column("column_comments", sa.String),
        sa.Column("code", sa.String),
        sa.Column("is_repeatable", sa.Boolean),
        sa.Column("checksum", sa.String),
        sa.Column("project", sa.String),
        sa.Column("revision", sa.String),
        sa.Column("last_load_id", sa.Integer),
        schema="store",
    )
    run = op.get_bind().exec_driver_sql
    tables = run(
        """select schema_name, table_name, sql, comment from duckdb_tables()
        where database_name = current_database()"""
    ).all()
    present = {(table.schema_name, table.table_name) for table in tables}
    if ("main", "data_dictionary") not in present:
        return
    is_later = ("intermediate", "int_last_build") in present
    names = f"{_ALWAYS_BUILT} {_BUILT_AT_0006 if is_later else _BUILT_AT_0003}".split()
    built = {("intermediate", name) for name in names}
    built |= {("main", str(row[0])) for row in run("select table_name from main.data_dictionary")}
    for schema_name, table_name, definition, comment in tables:
        # A table with no comment has been replaced by an analyst's. One never had a comment.
        if (schema_name, table_name) in built and (comment or table_name == "compiled_sql"):
            row = table_name, "sql", schema_name, table_name, definition, comment
            op.execute(steps.insert().values(dict(zip(steps.c.keys(), row, strict=False))))


def upgrade() -> None:
    _add_evidence()
    _describe_methods()
    _record_earlier_builds()
