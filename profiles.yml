fertility_warehouse:
  target: duckdb
  outputs:
    duckdb:
      type: duckdb
      path: "{{ env_var('WAREHOUSE_DB', 'warehouse.duckdb') }}"
      threads: 1
      settings:
        # Our texts repeat, so a dictionary always wins, and trying FSST on them only takes time.
        # ALP-RD takes a tenth of the time of writing, and saves no room.
        disabled_compression_methods: fsst,alprd
        # A model that needs an order states it. The others are written sooner, in less memory.
        preserve_insertion_order: false
        write_buffer_row_group_count: 1
        # Past this, DuckDB works through files beside the database.
        memory_limit: "{{ env_var('WAREHOUSE_BUILD_MEMORY', '1800MB') }}"
