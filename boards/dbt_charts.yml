# `warehouse boards` serves these. To edit them: DO_NOT_TRACK=1 WAREHOUSE_DB=/full/path dct serve
sources:
  warehouse:
    type: duckdb
    path: "{{ env_var('WAREHOUSE_DB', '../warehouse.duckdb') }}"
