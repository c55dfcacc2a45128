"""Population figures, supply factors and saved plans."""

import sqlalchemy as sa
from alembic import op

revision = "0006"
down_revision = "0005"


def upgrade() -> None:
    op.create_table(
        "plan_figures",
        sa.Column("source", sa.String, nullable=False),
        sa.Column("country_iso3", sa.String, nullable=False),
        sa.Column("year", sa.Integer, nullable=False),
        sa.Column("sex", sa.String, nullable=False),
        sa.Column("measure", sa.String, nullable=False),
        sa.Column("age", sa.String, nullable=False),
        sa.Column("contraceptive", sa.String, nullable=False),
        sa.Column("value", sa.Double, nullable=False),
        sa.Column("note", sa.String),
        sa.Column("load_id", sa.Integer, nullable=False),
        schema="store",
    )
    op.create_table(
        "plans",
        sa.Column("scenario", sa.String, primary_key=True),
        sa.Column("source", sa.String, nullable=False),
        sa.Column("country_iso3", sa.String, nullable=False),
        sa.Column("survey_source", sa.String),
        sa.Column("method", sa.String),
        sa.Column("last_year", sa.Integer, nullable=False),
        sa.Column("goals", sa.String, nullable=False),
        schema="store",
    )
