-- One row per year. It starts before the inventory where an earlier carbon balance may be carried forward.
with earliest as (
    select min(year) as year from reductants
),

years as (
    select
        unnest(range(least(settings.first_year, earliest.year), settings.last_year + 1)) as year,
        settings.first_year
    from settings
    cross join earliest
)

select
    year,
    year >= first_year as is_reported
from years
