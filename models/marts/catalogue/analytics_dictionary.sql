-- It reads DuckDB's catalog, so it is built after the tables that it describes.
{% for table in [
    'survey_indicators', 'subgroup_indicators', 'age_indicators', 'method_mix', 'changes',
    'subgroup_changes', 'age_changes', 'country_gaps', 'country_years', 'region_years',
    'provenance', 'analytics_countries', 'subgroups', 'contraceptives', 'indicators', 'latest',
    'equity_gaps', 'stall_periods', 'area_trends', 'area_changes', 'periods',
] -%}
-- depends_on: {{ ref(table) }}
{% endfor %}
{{ dictionary_rows('analytics') }}
