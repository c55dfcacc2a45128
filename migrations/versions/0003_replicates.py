"""Replicates, for the standard errors of the indices."""

import sqlalchemy as sa
from alembic import op

revision = "0003"
down_revision = "0002"


def upgrade() -> None:
    op.create_table(
        "replicates",
        sa.Column("source", sa.String, nullable=False),
        sa.Column("survey_id", sa.String, nullable=False),
        sa.Column("dimension", sa.String, nullable=False),
        sa.Column("subgroup", sa.String, nullable=False),
        sa.Column("measure", sa.String, nullable=False),
        sa.Column("age", sa.String, nullable=False),
        sa.Column("contraceptive", sa.String, nullable=False),
        sa.Column("replicate", sa.Integer, nullable=False),
        sa.Column("deviation", sa.Double, nullable=False),
        schema="store",
    )
