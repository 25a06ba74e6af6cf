-- Every release of a listed plant, with where it went and why.
with combustion as (
    -- One row per category that takes combustion pollutants.
    select distinct combustion_category as nfr from combustion_pollutants
),

routed as (
    -- One row per release to air and destination.
    select
        release.year,
        release.facility_id,
        release.pollutant,
        'air' as medium,
        release.nfr,
        release.share,
        release.report_origin as routed_origin,
        combustion.nfr is not null as is_burnt,
        case
            when reports.is_used or release.is_combustion then 'this-category'
            when reports.nfr is not null then 'unusable'
            when is_burnt then release.nfr
            else 'another-category'
        end as destination,
        case
            when reports.obstacle = 'tier' then 'the setting tier is below 3'
            when reports.obstacle = 'not-operating' then 'facilities does not list the plant here in this year'
            when reports.obstacle = 'in-total' then 'the factor of the total covers its process'
            when reports.obstacle = 'no-national'
                then 'there is no national production, and facilities_complete is false'
            when reports.obstacle = 'no-production' then 'the production of the plant is not known'
            when reports.obstacle = 'estimate' then 'the figure is a row of estimates'
            when destination = 'unusable' then 'the figure is a notation key'
            when release.is_combustion then 'the estimate of the category for the plant, out of a combustion pollutant'
            when release.is_allocated then 'by allocation'
            when is_burnt then 'a combustion pollutant'
            else 'the category of the plant'
        end as reason
    from routed_releases as release
    left join reports using (year, nfr, pollutant, facility_id)
    left join combustion using (nfr)
    where release.share > 0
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
)

select
    year,
    facility_id,
    plant_names.facility_name as name,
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
inner join plant_names using (facility_id)
left join pollutants using (pollutant)
left join routed using (year, facility_id, pollutant, medium)
