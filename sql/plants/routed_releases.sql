-- One row per release to air in the inventory's years, and category that it goes to.
with air as (
    -- One row per year, plant and pollutant.
    select site_releases.*
    from site_releases
    semi join pollutants using (pollutant)
    semi join reported_years using (year)
    where site_releases.medium = 'air' and site_releases.amount_g is not null
),

homes as (
    -- One row per release and category of its plant. Outside its years a plant keeps all its categories.
    select distinct
        air.year,
        air.facility_id,
        air.pollutant,
        facilities.nfr,
        within(air.year, facilities.first_year, facilities.last_year) as is_operating,
        burnt.combustion_category
    from air
    inner join facilities using (facility_id)
    left join combustion_pollutants as burnt using (nfr, pollutant)
    qualify is_operating = bool_or(is_operating) over (partition by air.year, air.facility_id)
),

sites as (
    -- One row per release, with where it goes without allocation.
    select
        year,
        facility_id,
        pollutant,
        count(*) = count(combustion_category) as is_combustion,
        if(is_combustion, min(combustion_category), min(nfr) filter (where combustion_category is null)) as home,
        count(*) > 1 and bool_or(is_operating) as has_several
    from homes
    group by year, facility_id, pollutant
),

allocated as (
    -- One row per release and row of allocation. Rows that name the pollutant replace the blank ones.
    select
        sites.year,
        sites.facility_id,
        sites.pollutant,
        if(allocation.pollutant = '', coalesce(burnt.combustion_category, allocation.nfr), allocation.nfr) as nfr,
        allocation.share,
        allocation.pollutant <> '' as names_pollutant,
        allocation.origin
    from sites
    inner join allocation using (facility_id)
    left join combustion_pollutants as burnt on allocation.nfr = burnt.nfr and sites.pollutant = burnt.pollutant
    where
        within(sites.year, allocation.first_year, allocation.last_year)
        and (allocation.pollutant = sites.pollutant or (allocation.pollutant = '' and not sites.is_combustion))
    qualify names_pollutant = bool_or(names_pollutant) over (partition by sites.year, facility_id, sites.pollutant)
),

shares as (
    -- One row per release and share. An allocated release covers its plant's production even where none of it stays.
    select
        year,
        facility_id,
        pollutant,
        nfr,
        share,
        origin
    from allocated
    union all by name
    select
        year,
        facility_id,
        pollutant,
        homes.nfr,
        0 as share,
        allocated.origin
    from homes
    inner join allocated using (year, facility_id, pollutant)
    where homes.is_operating and (allocated.names_pollutant or homes.combustion_category is null)
    union all by name
    select
        year,
        facility_id,
        pollutant,
        home as nfr,
        1 as share,
        has_several and not is_combustion as needs_allocation
    from sites
    anti join allocated using (year, facility_id, pollutant)
)

select
    year,
    facility_id,
    pollutant,
    shares.nfr,
    sum(shares.share order by shares.share) as share,
    air.amount_g * sum(shares.share order by shares.share) as amount_g,
    count(shares.origin) > 0 as is_allocated,
    coalesce(bool_or(shares.needs_allocation), false) as needs_allocation,
    of_both(air.report_origin, joined(shares.origin, '; ')) as report_origin,
    air.remark,
    air.file,
    air.file_row
from air
inner join shares using (year, facility_id, pollutant)
group by year, facility_id, pollutant, shares.nfr, air.amount_g, air.report_origin, air.remark, air.file, air.file_row
