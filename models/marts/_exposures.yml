exposures:
  - name: show
    type: application
    description: The command `warehouse show`.
    owner: &owner {name: fertility-warehouse}
    depends_on:
      - ref('int_indicators')
      - ref('indices')
      - ref('effects')
      - ref('int_ranking')
      - ref('int_indices')
  - name: decompose
    type: application
    description: The command `warehouse decompose`.
    owner: *owner
    depends_on:
      - ref('int_steps')
      - ref('age_changes')
      - ref('decomposition')
      - ref('exact_decomposition')
      - ref('robustness')
      - ref('int_intervals')
  - name: compare
    type: application
    description: The command `warehouse compare`.
    owner: *owner
    depends_on:
      - ref('country_gaps')
      - ref('int_peer_indices')
      - ref('country_comparison')
      - ref('int_ranking')
  - name: trend
    type: application
    description: The command `warehouse trend`.
    owner: *owner
    depends_on:
      - ref('country_years')
      - ref('tfr_series')
      - ref('preferred_trends')
      - ref('preferred_stalls')
      - ref('preferred_trend_projections')
      - ref('trends')
      - ref('stalls')
      - ref('trend_projections')
  - name: target
    type: application
    description: The command `warehouse target`.
    owner: *owner
    depends_on:
      - ref('int_indices')
      - ref('constants')
  - name: simulate
    type: application
    description: The command `warehouse simulate`.
    owner: *owner
    depends_on:
      - ref('scenarios')
  - name: plan
    type: application
    description: The command `warehouse plan`.
    owner: *owner
    depends_on:
      - ref('int_plan_starts')
      - ref('int_plan_surveys')
  - name: status
    type: application
    description: The command `warehouse status`.
    owner: *owner
    depends_on:
      - ref('coverage')
  - name: verify
    type: application
    description: The command `warehouse verify`.
    owner: *owner
    depends_on:
      - ref('reproduction')
  - name: export
    type: application
    description: The command `warehouse export`.
    owner: *owner
    depends_on:
      - ref('analytics_dictionary')
      - ref('data_dictionary')
  - name: publish
    type: application
    description: The command `warehouse publish`.
    owner: *owner
    depends_on:
      - ref('analytics_dictionary')
      - ref('data_dictionary')
  - name: report
    type: dashboard
    description: The page that `warehouse report` writes.
    owner: *owner
    depends_on:
      - ref('changes')
      - ref('country_years')
      - ref('region_years')
      - ref('age_indicators')
      - ref('method_mix')
      - ref('indices')
      - ref('effects')
      - ref('decomposition')
      - ref('robustness')
      - ref('country_comparison')
      - ref('tfr_series')
      - ref('scenarios')
      - ref('marriage_scenarios')
      - ref('plans')
