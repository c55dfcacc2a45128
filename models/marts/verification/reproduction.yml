models:
  - name: reproduction
    description: One row per result that the four Bangladesh papers print, beside our value.
    data_tests:
      - grain:
          name: reproduction_grain
          arguments:
            columns: [paper, location, survey_id, dimension, subgroup, figure, detail]
    columns:
      - {name: paper, description: '{{ doc("paper") }}'}
      - {name: location, description: '{{ doc("location") }}'}
      - {name: from_survey_id, description: '{{ doc("from_survey_id") }}'}
      - {name: survey_id, description: '{{ doc("survey_id") }}'}
      - {name: dimension, description: '{{ doc("dimension") }}'}
      - {name: subgroup, description: '{{ doc("subgroup") }}'}
      - {name: method, description: '{{ doc("method") }}'}
      - {name: figure, description: '{{ doc("figure") }}'}
      - {name: detail, description: '{{ doc("detail") }}'}
      - {name: printed, description: '{{ doc("printed") }}'}
      - name: printed_text
        description: The same, with its printed digits.
      - name: computed
        description: Our value, from the paper's own inputs.
      - name: printed_tolerance
        description: Half a unit of the last printed digit.
      - name: input_tolerance
        description: How far the rounding of the printed inputs can move our value.
      - name: verdict
        description: match, rounding, erratum or unexplained.
      - name: reason
        description: Why the two differ.
      - name: recomputed_from
        description: >
          What our value starts from: raw inputs (rates by age, a method mix, a duration), derived
          inputs (the paper's own TMFR, effectiveness or abortion rate among them), or its printed
          indices.
