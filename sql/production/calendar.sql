-- One row per year. It reaches to given years outside the inventory, since gaps are filled from them.
with ends as (
    -- The years that the calendar must hold.
    select unnest([first_year, last_year]) as year from settings
    union
    select year from activity
    union
    select year from facility_production
),

years as (
    -- One row per year.
    select unnest(range(min(year), max(year) + 1)) as year from ends
)

select
    years.year,
    years.year between settings.first_year and settings.last_year as is_reported
from years
cross join settings
