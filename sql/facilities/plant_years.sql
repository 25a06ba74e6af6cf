-- One row per year, operating plant, category and process, with its production where that is known.
-- `pool` is the row of national production that the plant is a part of.
with anchors as (
    select
        *,
        lag(year) over series as previous_year,
        lead(year) over series as next_year,
        lead(amount_t) over series as next_amount_t,
        lead(origin) over series as next_origin
    from facility_production
    where amount_t is not null or notation <> ''
    window series as (partition by facility_id, nfr, process order by year)
),

given as (
    select
        calendar.year,
        a.facility_id,
        a.nfr,
        a.process,
        interpolate(calendar.year, a.year, a.amount_t, a.next_year, a.next_amount_t) as given_t,
        case
            when calendar.year = a.year then 'given'
            when is_between(calendar.year, a.year, a.next_year) then 'interpolated'
            else 'extrapolated'
        end as given_basis,
        of_anchors(calendar.year, a.year, a.origin, a.next_year, a.next_origin) as given_origin
    from anchors as a
    inner join categories using (nfr)
    inner join calendar on governs(calendar.year, a.year, a.previous_year, a.next_year)
    where given_t is not null and (given_basis <> 'extrapolated' or categories.extrapolate = 'nearest')
),

national as (
    select
        year,
        nfr,
        list(process) as pools,
        if(count(*) filter (where amount_t > 0) = 1, arg_max(process, amount_t), null) as only_pool
    from national_production
    where amount_t is not null
    group by year, nfr
),

operating as (
    select
        calendar.year,
        f.facility_id,
        f.name,
        f.nfr,
        f.process,
        case
            when list_contains(national.pools, f.process) then f.process
            when list_contains(national.pools, 'total') then 'total'
            when f.process = 'total' then national.only_pool
        end as pool,
        national.pools is not null as has_national,
        if(f.technology = '' and f.abatement <> '', defaults.technology, f.technology) as technology,
        f.abatement,
        f.route,
        f.capacity_t,
        bool_or(f.confidential) over (partition by f.facility_id) as is_confidential,
        f.origin as plant_origin
    from facilities as f
    inner join calendar on within(calendar.year, f.first_year, f.last_year)
    left join national on calendar.year = national.year and f.nfr = national.nfr
    left join
        guidebook_tables as defaults
        on f.nfr = defaults.nfr and f.process = defaults.process and defaults.is_default
),

shared as (
    select
        o.*,
        given.given_t,
        given.given_basis,
        given.given_origin,
        n.origin as national_origin,
        greatest(n.amount_t - coalesce(sum(given.given_t) over same_pool, 0), 0) as left_t,
        case
            when not categories.facilities_complete or o.pool is null then null
            when count(*) filter (where given.given_t is null) over same_pool = 1 then 1
            when bool_and(o.capacity_t is not null or given.given_t is not null) over same_pool
                then o.capacity_t / nullif(sum(o.capacity_t) filter (where given.given_t is null) over same_pool, 0)
        end as capacity_share
    from operating as o
    inner join categories using (nfr)
    left join given using (year, facility_id, nfr, process)
    left join national_production as n on o.year = n.year and o.nfr = n.nfr and o.pool = n.process
    window same_pool as (partition by o.year, o.nfr, o.pool)
)

select
    * exclude (given_t, given_basis, given_origin, national_origin, left_t, capacity_share),
    coalesce(given_t, left_t * capacity_share) as production_t,
    coalesce(given_basis, if(capacity_share is null, 'missing', 'capacity')) as basis,
    coalesce(given_origin, if(capacity_share is null, '', national_origin || '; ' || plant_origin)) as origin,
    -- A plant of unknown process cannot be taken out of production that is split by process.
    pool is not null or process <> 'total' as is_placed
from shared
order by year, nfr, facility_id, process
