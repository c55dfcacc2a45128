"""The reading operations. Each gives an `Answer`, and none imports pandas, dbt or Alembic."""
