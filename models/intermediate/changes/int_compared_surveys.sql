select population_id from {{ ref('int_merged_surveys') }}
-- The DHS Program lists Ondo State beside Nigeria, as if it were a country.
where dimension = 'total' and is_latest and standing = 1 and country_iso3 != 'XOS'
