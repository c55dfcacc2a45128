models:
  - name: robustness
    description: >
      How far the sources and methods agree on each part of the change in observed TFR. It takes
      the default answer, and every one that has the pair with no break of method inside it.
    data_tests:
      - grain:
          name: robustness_grain
          arguments:
            columns: [country_iso3, dimension, subgroup, from_year, to_year, component]
    columns:
      - {name: country_iso3, description: '{{ doc("country_iso3") }}'}
      - {name: country, description: '{{ doc("country") }}'}
      - {name: dimension, description: '{{ doc("dimension") }}'}
      - {name: subgroup, description: '{{ doc("subgroup") }}'}
      - {name: from_year, description: '{{ doc("from_year") }}'}
      - {name: to_year, description: '{{ doc("to_year") }}'}
      - {name: component, description: '{{ doc("component") }}'}
      - {name: component_order, description: '{{ doc("component_order") }}'}
      - name: low_births
        description: The lowest estimate, in births per woman.
      - name: high_births
        description: The highest estimate.
      - name: estimates
        description: Number of sources and methods. Those that share inputs are not independent.
      - name: is_sign_agreed
        description: False if some are above zero and some below.
