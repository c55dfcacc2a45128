"""The tables in files, in PostgreSQL and on dashboards."""
