-- It can list its own columns only once it exists.
{{ config(post_hook="insert into {{ this }} {{ dictionary_rows('=') }}") }}

{% for table in [
    'associations', 'country_comparison', 'coverage', 'decomposition', 'effects',
    'exact_decomposition', 'gaps', 'marriage_scenarios', 'reproduction', 'scenarios', 'sources',
    'stalls', 'targets', 'trend_projections', 'trends', 'preferred_indices', 'robustness',
    'preferred_stalls', 'preferred_trend_projections', 'preferred_trends', 'plans', 'projections',
    'projected_population', 'contraceptive_needs',
] -%}
-- after {{ ref(table) }}
{% endfor %}
{{ dictionary_rows('!=') }}
