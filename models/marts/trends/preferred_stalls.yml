models:
  - name: preferred_stalls
    description: >
      As `stalls`, for each series of `tfr_series`. `warehouse trend` answers from it.
    data_tests:
      - grain:
          name: preferred_stalls_grain
          arguments:
            columns: [country_iso3, dimension, subgroup, from_year, to_year]
    columns:
      - {name: country_iso3, description: '{{ doc("country_iso3") }}'}
      - {name: country, description: '{{ doc("country") }}'}
      - {name: dimension, description: '{{ doc("dimension") }}'}
      - {name: subgroup, description: '{{ doc("subgroup") }}'}
      - {name: from_year, description: '{{ doc("from_year") }}'}
      - {name: to_year, description: '{{ doc("to_year") }}'}
      - {name: from_survey_id, description: '{{ doc("from_survey_id") }}'}
      - {name: to_survey_id, description: '{{ doc("to_survey_id") }}'}
      - {name: from_tfr, description: '{{ doc("from_tfr") }}'}
      - name: to_tfr
        description: TFR of the later survey.
      - name: annual_change
        description: Change in TFR per year.
      - name: phase
        description: I before the fertility transition, II during it, III after it.
      - name: is_stall
        description: >
          Whether, in phase II and above replacement, the TFR fell by less than 0.01 a year.
      - name: change_se
        description: Standard error of the change in TFR, where both surveys have one.
      - name: is_significant
        description: Whether the change differs from zero at the 5% level.
