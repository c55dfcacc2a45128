models:
  - name: subgroup_means
    description: One row per series and method, with each index averaged over its surveys.
    data_tests:
      - grain:
          name: subgroup_means_grain
          arguments:
            columns: [series_id, method]
    columns:
      - {name: series_id, description: '{{ doc("series_id") }}'}
      - {name: source, description: '{{ doc("source") }}'}
      - {name: country_iso3, description: '{{ doc("country_iso3") }}'}
      - {name: country, description: '{{ doc("country") }}'}
      - {name: dimension, description: '{{ doc("dimension") }}'}
      - {name: subgroup, description: '{{ doc("subgroup") }}'}
      - {name: sort_order, description: '{{ doc("sort_order") }}'}
      - {name: method, description: '{{ doc("method") }}'}
      - name: cm
        description: Mean of Cm over the surveys.
      - name: cc
        description: Mean of Cc over the surveys.
      - name: ca
        description: Mean of Ca over the surveys.
      - name: ci
        description: Mean of Ci over the surveys.
      - {name: surveys, description: '{{ doc("surveys") }}'}
      - name: cm_surveys
        description: Number of them with Cm.
      - name: cc_surveys
        description: Number of them with Cc.
      - name: ca_surveys
        description: Number of them with Ca.
      - name: ci_surveys
        description: Number of them with Ci.
      - {name: first_year, description: '{{ doc("first_year") }}'}
      - {name: last_year, description: '{{ doc("last_year") }}'}
      - {name: is_parent, description: '{{ doc("is_parent") }}'}
