-- It reads DuckDB's catalog, so it is built after the tables that it describes.
{% for table in [
    'associations', 'contraceptive_effectiveness', 'contraceptive_needs', 'countries',
    'country_comparison', 'coverage', 'decomposition', 'effects', 'exact_decomposition', 'gaps',
    'indices', 'marriage_scenarios', 'measures', 'methods', 'plans', 'population_figures',
    'populations', 'preferred_indices', 'preferred_stalls', 'preferred_trend_projections',
    'preferred_trends', 'projected_population', 'projections', 'reproduction', 'robustness',
    'scenarios', 'sources', 'stalls', 'subgroup_means', 'supply_factors', 'surveys', 'targets',
    'tfr_series', 'trend_projections', 'trends', 'constants', 'components', 'age_weights',
    'boundary_changes', 'revisions', 'typical_errors', 'analytics_dictionary',
] -%}
-- depends_on: {{ ref(table) }}
{% endfor %}
{{ dictionary_rows('main') }}
