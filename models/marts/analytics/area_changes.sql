select
    area,
    decade,
    component,
    min(births_per_decade) as births_per_decade,
    min(standard_error) as standard_error,
    min(countries) as countries
from {{ ref('area_paces') }}
where component != 'total'
group by area, decade, component
order by area, decade, component
