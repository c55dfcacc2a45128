name: fertility_warehouse
profile: fertility_warehouse
require-dbt-version: ">=1.11.0"

model-paths: [models/staging, models/intermediate, models/marts]
macro-paths: [models/macros]
seed-paths: [models/seeds]
test-paths: [tests/dbt]

flags:
  send_anonymous_usage_stats: false

on-run-end: "{{ keep_compiled_sql(results) }}"

# No model is a view, because DuckDB writes the file's name into a view's definition.
models:
  +materialized: table
  fertility_warehouse:
    inputs: {+schema: intermediate}
    combining: {+schema: intermediate}
    indices: {+schema: intermediate}
    changes: {+schema: intermediate}
    answers: {+schema: intermediate}
    plans: {+schema: intermediate}
    papers: {+schema: intermediate}

seeds:
  +full_refresh: true
  +persist_docs: {relation: true, columns: true}
