-- after {{ ref('data_dictionary') }}
select
    (select max(version_num) from {{ source('store', 'alembic_version') }}) as revision,
    (select max(load_id) from {{ source('store', 'loads') }}) as last_load_id
