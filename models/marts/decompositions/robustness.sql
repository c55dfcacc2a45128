select
    country_iso3,
    country,
    dimension,
    subgroup,
    from_year,
    to_year,
    component,
    component_order,
    min(change_births) as low_births,
    max(change_births) as high_births,
    count(*) as estimates,
    -- The margin is for rounding dust around zero.
    low_births >= -1e-9 or high_births <= 1e-9 as is_sign_agreed
from {{ ref('estimates') }}
group by
    country_iso3, country, dimension, subgroup, from_year, to_year, component, component_order
having not bool_and(is_default)
