-- One row per year, plant and pollutant that the register's silence puts under the threshold.
-- A plant whose report is confidential or withdrawn is not silent about that pollutant. A plant with a row whose
-- pollutant is withheld is not silent about any, since that row may be of any of them.
with air as (
    -- One row per release to air, with or without an amount.
    select * from site_releases
    where medium = 'air'
),

operating as (
    -- One row per year that the register covers and plant.
    select distinct
        year,
        facility_id
    from plant_years
    semi join register_years using (year)
    where (year, facility_id) not in (
        select (year, facility_id) from air
        where pollutant = 'withheld'
    )
)

select
    operating.year,
    operating.facility_id,
    pollutants.pollutant,
    pollutants.threshold_g
from operating
cross join pollutants
anti join air using (year, facility_id, pollutant)
where pollutants.threshold_g is not null
