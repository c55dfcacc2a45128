select
    figures.source,
    figures.country_iso3,
    countries.country,
    figures.year,
    figures.measure,
    nullif(figures.sex, '') as sex,
    nullif(figures.age, '') as age,
    figures.value,
    figures.note,
    coalesce(loads.citation, loads.origin) as citation,
    loads.loaded_at,
    loads.format in ('bundled', 'UN population file') as is_uns
from {{ source('store', 'plan_figures') }} as figures
inner join {{ source('store', 'countries') }} as countries using (country_iso3)
inner join {{ source('store', 'loads') }} as loads using (load_id)
where figures.contraceptive = ''
