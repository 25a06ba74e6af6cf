-- One row per release to air and category that it goes to, in the inventory's years.
with air as (
    select site_releases.*
    from site_releases
    inner join pollutants using (pollutant)
    inner join calendar using (year)
    where calendar.is_reported and site_releases.medium = 'air' and site_releases.amount_g is not null
),

homes as (
    select distinct
        air.year,
        air.facility_id,
        air.pollutant,
        facilities.nfr,
        within(air.year, facilities.first_year, facilities.last_year) as is_operating,
        combustion_pollutants.nfr is not null as is_combustion
    from air
    inner join facilities using (facility_id)
    left join combustion_pollutants
        on facilities.nfr = combustion_pollutants.nfr and air.pollutant = combustion_pollutants.pollutant
    qualify is_operating = bool_or(is_operating) over (partition by air.year, air.facility_id)
),

sites as (
    select
        year,
        facility_id,
        pollutant,
        min(nfr) as home,
        count(*) > 1 and bool_or(is_operating) as has_several,
        bool_and(is_combustion) as is_combustion
    from homes
    group by all
),

allocated as (
    select
        sites.year,
        sites.facility_id,
        sites.pollutant,
        if(allocation.pollutant = '' and burnt.nfr is not null, '1A2b', allocation.nfr) as nfr,
        allocation.share,
        allocation.origin as allocation_origin
    from sites
    inner join allocation using (facility_id)
    left join combustion_pollutants as burnt on allocation.nfr = burnt.nfr and sites.pollutant = burnt.pollutant
    where
        within(sites.year, allocation.first_year, allocation.last_year)
        and (allocation.pollutant = sites.pollutant or (allocation.pollutant = '' and not sites.is_combustion))
    -- Rows that name the pollutant replace the blank ones.
    qualify
        allocation.pollutant = max(allocation.pollutant) over (partition by sites.year, facility_id, sites.pollutant)
)

select
    year,
    facility_id,
    pollutant,
    coalesce(allocated.nfr, if(sites.is_combustion, '1A2b', sites.home)) as nfr,
    sum(coalesce(allocated.share, 1)) as share,
    sum(air.amount_g * coalesce(allocated.share, 1)) as amount_g,
    allocated.nfr is not null as is_allocated,
    allocated.nfr is null and sites.has_several and not sites.is_combustion as needs_allocation,
    concat_ws('; ', min(air.report_origin), nullif(joined(allocated.allocation_origin, '; '), '')) as report_origin,
    air.remark,
    air.file,
    air.file_row
from air
inner join sites using (year, facility_id, pollutant)
left join allocated using (year, facility_id, pollutant)
group by all
