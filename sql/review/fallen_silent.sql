-- One row per year, plant and pollutant that is silent a year after a report of over three times the threshold.
with idle as (
    -- One row per year and plant that is known to have produced nothing, and so had nothing to report.
    select
        year,
        facility_id
    from plant_years
    group by all
    having bool_and(coalesce(production_t = 0, false))
),

year_after as (
    -- One row per release to air, under the year that follows it.
    select
        year + 1 as year,
        facility_id,
        pollutant,
        amount_g
    from site_releases
    where medium = 'air'
)

select
    year,
    facility_id,
    pollutant,
    year_after.amount_g as year_before_g,
    silent_plants.threshold_g
from silent_plants
inner join year_after using (year, facility_id, pollutant)
semi join reported_years using (year)
anti join idle using (year, facility_id)
where without_noise(year_after.amount_g - 3 * silent_plants.threshold_g, year_after.amount_g) > 0
