exposures:
  - name: show
    type: application
    description: The command `warehouse show`.
    owner: &owner {name: fertility-warehouse}
    depends_on:
      - ref('indices')
      - ref('effects')
      - ref('rankings')
      - ref('calculations')
      - ref('described_populations')
      - ref('input_offers')
      - ref('cited_loads')
      - ref('provenance')
  - name: decompose
    type: application
    description: The command `warehouse decompose`.
    owner: *owner
    depends_on:
      - ref('period_parts')
      - ref('decomposition')
      - ref('exact_decomposition')
      - ref('survey_pairs')
      - ref('variances')
      - ref('estimates')
      - ref('age_steps')
      - ref('area_paces')
      - ref('area_members')
  - name: compare
    type: application
    description: The command `warehouse compare`.
    owner: *owner
    depends_on:
      - ref('peer_indices')
      - ref('peer_ratios')
      - ref('rankings')
      - ref('indices')
      - ref('variances')
  - name: trend
    type: application
    description: The command `warehouse trend`.
    owner: *owner
    depends_on:
      - ref('country_years')
      - ref('tfr_series')
      - ref('trend_steps')
      - ref('preferred_trends')
      - ref('preferred_trend_projections')
      - ref('trends')
      - ref('trend_projections')
  - name: target
    type: application
    description: The command `warehouse target`.
    owner: *owner
    depends_on:
      - ref('calculations')
      - ref('rankings')
      - ref('changes')
      - ref('survey_indicators')
  - name: simulate
    type: application
    description: The command `warehouse simulate`.
    owner: *owner
    depends_on:
      - ref('scenarios')
      - ref('rankings')
  - name: plan
    type: application
    description: The command `warehouse plan`.
    owner: *owner
    depends_on:
      - ref('plan_starts')
      - ref('plan_surveys')
  - name: report
    type: application
    description: The command `warehouse report`.
    owner: *owner
    depends_on:
      - ref('country_years')
      - ref('area_trends')
      - ref('method_mix')
      - ref('age_indicators')
      - ref('marriage_scenarios')
      - ref('plans')
  - name: paper
    type: application
    description: The command `warehouse paper`.
    owner: *owner
    depends_on:
      - ref('paper_inputs')
      - ref('links')
      - ref('indices')
  - name: verify
    type: application
    description: The command `warehouse verify`.
    owner: *owner
    depends_on:
      - ref('reproduction')
  - name: status
    type: application
    description: The command `warehouse status`.
    owner: *owner
    depends_on:
      - ref('coverage')
  - name: history
    type: application
    description: The command `warehouse history`.
    owner: *owner
    depends_on:
      - ref('revisions')
  - name: boards
    type: dashboard
    description: The dashboards of `warehouse boards`.
    owner: *owner
    depends_on:
      - ref('latest')
      - ref('analytics_countries')
      - ref('area_trends')
      - ref('area_changes')
      - ref('country_years')
      - ref('stall_periods')
      - ref('equity_gaps')
      - ref('periods')
