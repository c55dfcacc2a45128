seeds:
  - name: typical_errors
    description: The relative errors that a nation's figure is given where its survey has none.
    config:
      column_types: {sampling_error: double, effective_sample: integer, added_error: double}
    data_tests:
      - grain: {name: typical_errors_grain, arguments: {columns: [figure]}}
    columns:
      - {name: figure, description: The TFR or an index.}
      - {name: sampling_error, description: "Its standard error, as a share of it."}
      - {name: effective_sample, description: "For Cc, the number of women that gives the error of prevalence."}
      - {name: added_error, description: "The further error if it is linked, estimated or interpolated."}
      - {name: basis, description: What the figures rest on.}
