"""A citation for each load, a label for each source's surveys, and the type of a survey."""

import sqlalchemy as sa
from alembic import op

revision = "0004"
down_revision = "0003"

_STOCK_CITATIONS = {
    "DHS API": "The DHS Program Indicator Data API, The Demographic and Health Surveys (DHS) "
    "Program. ICF.",
    "STATcompiler": "ICF. The DHS Program STATcompiler. Funded by USAID.",
    "DHS recode": "Computed from individual recode files of The DHS Program, ICF.",
}


def upgrade() -> None:
    op.add_column("loads", sa.Column("citation", sa.String), schema="store")
    op.add_column("surveys", sa.Column("survey_type", sa.String), schema="store")
    op.add_column("sources", sa.Column("predates_bundle", sa.Boolean), schema="store")
    op.create_table(
        "survey_labels",
        sa.Column("source", sa.String, nullable=False),
        sa.Column("survey_id", sa.String, nullable=False),
        sa.Column("survey_label", sa.String, nullable=False),
        schema="store",
    )
    op.execute(
        "update store.surveys set survey_type = nullif(regexp_extract(survey_id, '[A-Z]*$'), '')"
    )
    op.execute("update store.sources set predates_bundle = source in ('bdhs', 'wpp2024')")
    op.execute(
        """insert into store.survey_labels select distinct source, survey_id, survey_label
        from store.populations join store.surveys using (survey_id)"""
    )
    # A source had one citation. Where a user gave it, it goes to every load. Where the last load
    # or the bundle gave it, it goes only to the loads of that format, and the others get their own.
    stock = ", ".join(f"('{format}', '{text}')" for format, text in _STOCK_CITATIONS.items())
    op.execute(
        f"""with stock (format, citation) as (values {stock}),
        cited as (
            select source, sources.citation, coalesce(
                (select any_value(format) from store.loads
                    where loads.source = sources.source and format = 'bundled'),
                (select format from stock where starts_with(sources.citation, stock.citation))
            ) as format
            from store.sources
        )
        update store.loads as loads set citation = if(
            starts_with(loads.format, coalesce(cited.format, '')),
            cited.citation,
            (select citation from stock where starts_with(loads.format, stock.format))
        )
        from cited where loads.source = cited.source"""
    )
