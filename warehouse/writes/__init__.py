"""The operations that change the database. They import the loaders late, once dbt is starting."""
