"""Each load's own description of its surveys and subgroups, preferences, history and areas."""

import sqlalchemy as sa
from alembic import op

revision = "0008"
down_revision = "0007"

_WITH_HISTORY = """sources loads surveys survey_labels survey_descriptions populations observations
    replicates combinations plan_figures preferences"""


def _required(**columns: type[sa.types.TypeEngine]) -> list[sa.Column]:  # type: ignore[type-arg]
    return [sa.Column(name, kind, nullable=False) for name, kind in columns.items()]


def _describe_surveys() -> None:
    op.create_table(
        "survey_descriptions",
        *_required(load_id=sa.Integer, source=sa.String, stated_id=sa.String),
        *_required(country_iso3=sa.String, survey_year=sa.Integer, survey_label=sa.String),
        *_required(survey_type=sa.String, is_id_guessed=sa.Boolean),
        sa.Column("cpr_percent", sa.Double),
        *_required(survey_id=sa.String),
        schema="store",
    )
    # Each survey is also described by a load 0, so that a source's surveys all stay apart.
    op.execute(
        """insert into store.survey_descriptions
        with figures as (
            select unnest([load_id, 0]) as described_by, * from store.observations
        )
        select described_by, source, survey_id, country_iso3, survey_year,
            coalesce(labels.survey_label, surveys.survey_label), coalesce(survey_type, ''), false,
            max(value) filter (measure = 'cpr_percent' and age = '' and dimension = 'total'),
            survey_id
        from figures
        join store.surveys as surveys using (survey_id)
        left join store.survey_labels as labels using (source, survey_id)
        group by all"""
    )


def _add_history() -> None:
    op.create_table(
        "writes",
        *_required(write_id=sa.Integer, written_at=sa.DateTime),
        *_required(command=sa.String, subject=sa.String),
        schema="store",
    )
    op.create_table(
        "record_changes",
        *_required(write_id=sa.Integer, survey_id=sa.String, dimension=sa.String),
        *_required(subgroup=sa.String, measure=sa.String, age=sa.String, contraceptive=sa.String),
        *_required(old_value=sa.Double, old_source=sa.String),
        sa.Column("new_value", sa.Double),
        sa.Column("new_source", sa.String),
        schema="store",
    )
    for table in _WITH_HISTORY.split():
        op.execute(
            f"""create table store.{table}_changes as
            select 0 as write_id, true as is_added, * from store.{table} limit 0"""
        )


def upgrade() -> None:
    op.add_column("populations", sa.Column("may_overlap", sa.Boolean), schema="store")
    op.add_column("populations", sa.Column("stated_name", sa.String), schema="store")
    op.execute("update store.populations set stated_name = subgroup, may_overlap = false")
    op.execute("update store.build_steps set code = null, column_comments = null")
    op.create_table(
        "preferences", *_required(source=sa.String, position=sa.Integer), schema="store"
    )
    op.add_column("countries", sa.Column("subregion", sa.String), schema="store")
    op.create_table(
        "effectiveness_sets",
        *_required(effectiveness_set=sa.String, contraceptive=sa.String, effectiveness=sa.Double),
        schema="store",
    )
    _describe_surveys()
    _add_history()
