models:
  - name: targets
    description: >
      One row per population, method, target and lever, with the value that would give replacement
      fertility. `warehouse target` takes any other TFR.
    data_tests:
      - grain:
          name: targets_grain
          arguments:
            columns: [population_id, method, target_tfr, lever]
      - holds:
          name: targets_explain_each_null
          arguments:
            expression: >
              (required_value is null) = (reason is not null)
    columns:
      - {name: population_id, description: '{{ doc("population_id") }}'}
      - {name: source, description: '{{ doc("source") }}'}
      - {name: country_iso3, description: '{{ doc("country_iso3") }}'}
      - {name: country, description: '{{ doc("country") }}'}
      - {name: dimension, description: '{{ doc("dimension") }}'}
      - {name: subgroup, description: '{{ doc("subgroup") }}'}
      - {name: sort_order, description: '{{ doc("sort_order") }}'}
      - {name: survey_id, description: '{{ doc("survey_id") }}'}
      - {name: survey_year, description: '{{ doc("survey_year") }}'}
      - {name: survey_label, description: '{{ doc("survey_label") }}'}
      - {name: method, description: '{{ doc("method") }}'}
      - name: target_tfr
        description: The TFR to reach.
      - {name: tfr_observed, description: '{{ doc("tfr_observed") }}'}
      - name: lever
        description: The measure that changes, with all other indices fixed.
      - {name: age, description: '{{ doc("age") }}'}
      - name: lever_order
        description: Order of the levers.
      - name: current_value
        description: The lever's value now, in its measure's unit.
      - name: required_value
        description: The value that gives the target.
      - name: is_feasible
        description: >
          False if the target is out of reach. Null if it is already met or cannot be worked out.
      - {name: reason, description: '{{ doc("reason") }}'}
      - name: demand_percent
        description: >
          For prevalence: prevalence plus unmet need. More would take a change in what women want.
