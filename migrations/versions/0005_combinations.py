"""Sources that are combined from others."""

import sqlalchemy as sa
from alembic import op

revision = "0005"
down_revision = "0004"


def upgrade() -> None:
    op.create_table(
        "combinations",
        sa.Column("source", sa.String, nullable=False),
        sa.Column("position", sa.Integer, nullable=False),
        sa.Column("member", sa.String, nullable=False),
        schema="store",
    )
