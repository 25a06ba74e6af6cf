-- One row per release to air in the inventory's years, and category that it goes to.
-- `is_combustion` marks what a category keeps of a combustion pollutant, which may be nothing.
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
        min(nfr) filter (where combustion_category is null) as home,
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
        allocation.nfr,
        if(allocation.pollutant = '', burnt.combustion_category, null) as combustion_category,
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

burning as (
    -- One row per release and category in which it is a combustion pollutant. The categories of one `part` of the
    -- release take from the same share of it.
    select
        homes.* exclude (is_operating),
        '' as part,
        1 as part_share,
        null as origin
    from homes
    inner join sites using (year, facility_id, pollutant)
    anti join allocated using (year, facility_id, pollutant)
    where sites.is_combustion
    union all by name
    select
        year,
        facility_id,
        pollutant,
        nfr,
        combustion_category,
        nfr as part,
        sum(share order by share) as part_share,
        joined(origin, '; ') as origin
    from allocated
    where combustion_category is not null
    group by year, facility_id, pollutant, nfr, combustion_category
),

kept as (
    -- The same rows, with the share that the category keeps: its estimate for the plant, as far as the report goes.
    select
        burning.*,
        case
            when categories.tier = 3 and displaced_figures.year is null and not plant_estimates.lacks_production
                then plant_estimates.estimate_g
        end as wanted_g,
        sum(wanted_g) over (partition by year, facility_id, pollutant, burning.part) as all_wanted_g,
        coalesce(wanted_g / nullif(greatest(air.amount_g, all_wanted_g / nullif(burning.part_share, 0)), 0), 0)
        * (burning.part_share > 0)::int as share
    from burning
    inner join air using (year, facility_id, pollutant)
    left join categories using (nfr)
    left join plant_estimates using (year, nfr, facility_id, pollutant)
    left join displaced_figures using (year, nfr, pollutant)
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
    where combustion_category is null
    union all by name
    select
        year,
        facility_id,
        pollutant,
        nfr,
        share,
        origin,
        true as is_combustion
    from kept
    union all by name
    select
        year,
        facility_id,
        pollutant,
        min(combustion_category) as nfr,
        greatest(without_noise(part_share - sum(share order by kept.nfr), 1), 0) as share,
        origin
    from kept
    group by year, facility_id, pollutant, part, part_share, origin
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
        has_several as needs_allocation
    from sites
    anti join allocated using (year, facility_id, pollutant)
    where not is_combustion
)

select
    year,
    facility_id,
    pollutant,
    shares.nfr,
    sum(shares.share order by shares.share) as share,
    air.amount_g * sum(shares.share order by shares.share) as amount_g,
    count(shares.origin) > 0 as is_allocated,
    coalesce(bool_or(shares.is_combustion), false) as is_combustion,
    coalesce(bool_or(shares.needs_allocation), false) as needs_allocation,
    of_both(air.report_origin, joined(shares.origin, '; ')) as report_origin,
    air.remark,
    air.file,
    air.file_row
from air
inner join shares using (year, facility_id, pollutant)
group by year, facility_id, pollutant, shares.nfr, air.amount_g, air.report_origin, air.remark, air.file, air.file_row
