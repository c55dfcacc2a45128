"""Find, open and safely replace the database file, and run dbt on it."""
