name: fertility_warehouse
profile: fertility_warehouse
require-dbt-version: ">=1.11.0"

model-paths: [models/staging, models/intermediate, models/marts]
macro-paths: [models/macros]
seed-paths: [models/seeds]
test-paths: [tests/dbt]

flags:
  send_anonymous_usage_stats: false

on-run-end: "{{ fertility_warehouse.record_build(results) }}"

# A model's schema follows from its folder: see models/macros/schemas.sql.
models:
  fertility_warehouse:
    +materialized: replaced_table
    +persist_docs: {relation: true, columns: true}
    # Another project may `ref` these. The rest may change in any release.
    catalogue: &public {+access: public}
    decompositions: *public
    levels: *public
    planning: *public
    trends: *public
    verification: *public
    analytics:
      +access: public
      +schema: analytics
      +contract: {enforced: true}
    questions:
      +schema: questions
      +contract: {enforced: true}

seeds:
  fertility_warehouse:
    +full_refresh: true
    +persist_docs: {relation: true, columns: true}
