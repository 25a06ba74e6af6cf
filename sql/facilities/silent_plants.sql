-- One row per year, plant and pollutant that the register's silence puts under the threshold.
-- A confidential or withdrawn report is no report, but it is no silence either.
with operating as (
    select distinct
        year,
        facility_id
    from plant_years
    semi join register_years using (year)
)

select
    operating.year,
    operating.facility_id,
    pollutants.pollutant,
    pollutants.threshold_g
from operating
cross join pollutants
anti join site_releases
    on
        operating.year = site_releases.year and operating.facility_id = site_releases.facility_id
        and pollutants.pollutant = site_releases.pollutant and site_releases.medium = 'air'
where pollutants.threshold_g is not null
