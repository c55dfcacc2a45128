"""Saved simulations."""

import sqlalchemy as sa
from alembic import op

revision = "0002"
down_revision = "0001"


def upgrade() -> None:
    op.create_table(
        "scenarios",
        sa.Column("scenario", sa.String, primary_key=True),
        sa.Column("source", sa.String, nullable=False),
        sa.Column("survey_id", sa.String, nullable=False),
        sa.Column("dimension", sa.String, nullable=False),
        sa.Column("subgroup", sa.String, nullable=False),
        sa.Column("method", sa.String, nullable=False),
        sa.Column("settings", sa.String, nullable=False),
        schema="store",
    )
    op.create_table(
        "scenario_settings",
        sa.Column("scenario", sa.String, nullable=False),
        sa.Column("measure", sa.String, nullable=False),
        sa.Column("age", sa.String, nullable=False),
        sa.Column("contraceptive", sa.String, nullable=False),
        sa.Column("value", sa.Double),
        sa.Column("choice", sa.String),
        schema="store",
    )
