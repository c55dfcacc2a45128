fertility_warehouse:
  target: duckdb
  outputs:
    duckdb:
      type: duckdb
      path: "{{ env_var('WAREHOUSE_DB', 'warehouse.duckdb') }}"
      threads: 1
