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
),

reported_parts as (
    -- One row per year and plant that reports single PAHs. Where they alone exceed the threshold of PAH4, the plant
    -- was not under it.
    select
        year,
        facility_id,
        'PAH4' as pollutant,
        sum(air.amount_g order by air.pollutant) as parts_g
    from air
    inner join pollutants using (pollutant)
    where pollutants.kind = 'pah'
    group by year, facility_id
)

select
    operating.year,
    operating.facility_id,
    pollutants.pollutant,
    pollutants.threshold_g
from operating
cross join pollutants
anti join air using (year, facility_id, pollutant)
left join reported_parts using (year, facility_id, pollutant)
where pollutants.threshold_g is not null and not exceeds(reported_parts.parts_g, pollutants.threshold_g)
