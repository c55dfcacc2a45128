"""Observations, where they came from, and methods."""

import sqlalchemy as sa
from alembic import op

revision = "0001"
down_revision = None


def upgrade() -> None:
    op.create_table(
        "sources",
        sa.Column("source", sa.String, primary_key=True),
        sa.Column("citation", sa.String),
        sa.Column("caveat", sa.String),
        schema="store",
    )
    op.create_table(
        "loads",
        sa.Column("load_id", sa.Integer, primary_key=True, autoincrement=False),
        sa.Column("source", sa.String, nullable=False),
        sa.Column("origin", sa.String, nullable=False),
        sa.Column("sha256", sa.String, nullable=False),
        sa.Column("format", sa.String, nullable=False),
        sa.Column("loaded_at", sa.DateTime, nullable=False),
        schema="store",
    )
    op.create_table(
        "countries",
        sa.Column("country_iso3", sa.String, primary_key=True),
        sa.Column("country", sa.String, nullable=False),
        sa.Column("continent", sa.String),
        sa.Column("world_region", sa.String),
        schema="store",
    )
    op.create_table(
        "surveys",
        sa.Column("survey_id", sa.String, primary_key=True),
        sa.Column("country_iso3", sa.String, nullable=False),
        sa.Column("survey_year", sa.Integer, nullable=False),
        sa.Column("survey_label", sa.String, nullable=False),
        schema="store",
    )
    op.create_table(
        "populations",
        sa.Column("source", sa.String, nullable=False),
        sa.Column("survey_id", sa.String, nullable=False),
        sa.Column("dimension", sa.String, nullable=False),
        sa.Column("subgroup", sa.String, nullable=False),
        sa.Column("parent", sa.String),
        sa.Column("level", sa.Integer, nullable=False),
        sa.Column("position", sa.Integer),
        sa.Column("code", sa.String),
        schema="store",
    )
    op.create_table(
        "observations",
        sa.Column("source", sa.String, nullable=False),
        sa.Column("survey_id", sa.String, nullable=False),
        sa.Column("dimension", sa.String, nullable=False),
        sa.Column("subgroup", sa.String, nullable=False),
        sa.Column("measure", sa.String, nullable=False),
        sa.Column("age", sa.String, nullable=False),
        sa.Column("contraceptive", sa.String, nullable=False),
        sa.Column("value", sa.Double, nullable=False),
        sa.Column("standard_error", sa.Double),
        sa.Column("sample_size", sa.Integer),
        sa.Column("is_small_sample", sa.Boolean, nullable=False),
        sa.Column("rounding_error", sa.Double),
        sa.Column("derivation", sa.String),
        sa.Column("note", sa.String),
        sa.Column("load_id", sa.Integer, nullable=False),
        schema="store",
    )
    op.create_table(
        "measure_types",
        sa.Column("measure", sa.String, primary_key=True),
        sa.Column("unit", sa.String, nullable=False),
        sa.Column("description", sa.String, nullable=False),
        schema="store",
    )
    op.create_table(
        "methods",
        sa.Column("method", sa.String, primary_key=True),
        sa.Column("model", sa.String, nullable=False),
        sa.Column("duration_measure", sa.String),
        sa.Column("needs_duration", sa.Boolean, nullable=False),
        sa.Column("total_fecundity", sa.Double, nullable=False),
        sa.Column("sterility_adjustment", sa.Double),
        sa.Column("adolescent_rule", sa.String, nullable=False),
        sa.Column("uses_cp", sa.Boolean, nullable=False),
        sa.Column("general_abortion_years", sa.Double),
        sa.Column("sort_order", sa.Integer, nullable=False),
        sa.Column("description", sa.String, nullable=False),
        schema="store",
    )
    op.create_table(
        "effectiveness",
        sa.Column("method", sa.String, nullable=False),
        sa.Column("contraceptive", sa.String, nullable=False),
        sa.Column("effectiveness", sa.Double, nullable=False),
        schema="store",
    )
