"""What leaves the database: tables, exports, PostgreSQL, charts and the report."""
