-- Every release of a listed plant, with where it went and why.
with used as (
    -- One row per report that is a term of its own pollutant. BC that follows PM2.5 is not.
    select distinct
        year,
        nfr,
        pollutant,
        facility_id
    from contributions
    where kind = 'report' and pollutant = component and pm25_share is null
),

combustion as (
    -- One row per category that takes combustion pollutants.
    select distinct combustion_category as nfr from combustion_pollutants
),

routed as (
    -- One row per release to air and destination.
    select
        routes.year,
        routes.facility_id,
        routes.pollutant,
        'air' as medium,
        routes.nfr,
        routes.share,
        routes.report_origin as routed_origin,
        combustion.nfr is not null as is_combustion,
        case
            when used.nfr is not null then 'this-category'
            when reports.nfr is not null then 'unusable'
            when is_combustion then routes.nfr
            else 'another-category'
        end as destination,
        case
            when reports.obstacle = 'tier' then 'the setting tier is below 3'
            when reports.obstacle = 'not-operating' then 'facilities does not list the plant here in this year'
            when reports.obstacle = 'in-total' then 'the factor of the total covers its process'
            when reports.obstacle = 'no-national'
                then 'there is no national production, and facilities_complete is false'
            when reports.obstacle = 'no-production' then 'the production of the plant is not known'
            when destination = 'unusable' then 'the figure is a notation key'
            when routes.is_allocated then 'by allocation'
            when is_combustion then 'a combustion pollutant'
            else 'the category of the plant'
        end as reason
    from routed_releases as routes
    left join reports using (year, nfr, pollutant, facility_id)
    left join used using (year, nfr, pollutant, facility_id)
    left join combustion using (nfr)
    where routes.share > 0
    union all by name
    select
        year,
        facility_id,
        pollutant,
        'air' as medium,
        share,
        'unusable' as destination,
        'allocation leaves this share without a category' as reason
    from unallocated_releases
),

names as (
    -- One row per plant.
    select
        facility_id,
        arg_max(name, (coalesce(last_year, 9999), name)) as name
    from facilities
    group by all
)

select
    year,
    facility_id,
    names.name,
    pollutant,
    medium,
    sites.reported_g / 1e3 as reported_kg,
    routed.share,
    sites.amount_g * coalesce(routed.share, 1) / 1e3 as amount_kg,
    coalesce(routed.destination, 'unusable') as destination,
    coalesce(routed.nfr, '') as nfr,
    case
        when routed.reason is not null then routed.reason
        when medium <> 'air' then 'not a release to air'
        when pollutants.pollutant is null and pollutant <> 'withheld' then 'not a pollutant of Annex I'
        when sites.amount_g is null then sites.remark
        else 'outside the years of the inventory'
    end as reason,
    if(sites.amount_g is null, '', sites.remark) as remark,
    sites.method,
    coalesce(routed.routed_origin, sites.report_origin) as report_origin
from site_releases as sites
inner join names using (facility_id)
left join pollutants using (pollutant)
left join routed using (year, facility_id, pollutant, medium)
