-- Every release of a listed plant, with where it went and why.
with routed as (
    select
        r.year,
        r.facility_id,
        r.pollutant,
        'air' as medium,
        r.nfr,
        r.share,
        r.report_origin as routed_origin,
        reports.obstacle,
        case
            when used.nfr is not null then 'this-category'
            when reports.nfr is not null then 'unusable'
            when r.nfr = '1A2b' then '1A2b'
            else 'another-category'
        end as destination,
        case
            when reports.obstacle = 'tier' then 'the setting tier is below 3'
            when reports.obstacle = 'not-operating' then 'facilities does not list the plant here in this year'
            when
                reports.obstacle = 'no-national'
                then 'there is no national production, and facilities_complete is false'
            when reports.obstacle = 'no-production' then 'the production of the plant is not known'
            when destination = 'unusable' then 'the figure is a notation key, or the sum of the four PAHs'
            when r.is_allocated then 'by allocation'
            when r.nfr = '1A2b' then 'a combustion pollutant'
            else 'the category of the plant'
        end as reason
    from routed_releases as r
    left join reports using (year, nfr, pollutant, facility_id)
    left join contributions as used
        on
            r.year = used.year
            and r.nfr = used.nfr
            and r.facility_id = used.facility_id
            and r.pollutant = used.pollutant
            and r.pollutant = used.component and used.kind = 'report'
    union all by name
    select
        year,
        facility_id,
        pollutant,
        'air' as medium,
        1 - sum(share) as share,
        'unusable' as destination,
        'allocation leaves this share without a category' as reason
    from routed_releases
    group by year, facility_id, pollutant
    having sum(share) < 1 - 1e-9
),

names as (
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
    s.reported_g / 1e3 as reported_kg,
    routed.share,
    s.amount_g * coalesce(routed.share, 1) / 1e3 as amount_kg,
    coalesce(routed.destination, 'unusable') as destination,
    coalesce(routed.nfr, '') as nfr,
    case
        when routed.reason is not null then routed.reason
        when medium <> 'air' then 'not a release to air'
        when pollutants.pollutant is null then 'not a pollutant of Annex I'
        when s.amount_g is null then s.remark
        else 'outside the years of the inventory'
    end as reason,
    if(s.amount_g is null, '', s.remark) as remark,
    s.method,
    coalesce(routed.routed_origin, s.report_origin) as report_origin
from site_releases as s
inner join names using (facility_id)
left join pollutants using (pollutant)
left join routed using (year, facility_id, pollutant, medium)
