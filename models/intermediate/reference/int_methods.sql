with stored as (
    select
        * exclude (sort_order),
        sort_order as method_order,
        sort_order = 100 as is_users,
        sort_order = 1 as is_default
    from {{ source('store', 'methods') }}
)

select
    *,
    method as weights_method,
    false as is_auto
from stored
union all by name
-- The method of the merged record is the default one, by the best routes that a series has.
select
    * replace (
        ({{ first_free_name('auto', 'method', source('store', 'methods')) }}) as method,
        'Bongaarts''s model on the merged record, with unlike inputs linked' as description,
        0 as method_order,
        false as is_default
    ),
    stored.method as weights_method,
    true as is_auto
from stored
where is_default
