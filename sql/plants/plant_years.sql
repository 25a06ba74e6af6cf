-- One row per year, operating plant, category and process, with its production where that is known.
-- `counted_in` is the row of national production that the plant is a part of.
with national as (
    -- One row per year and category that has an amount.
    select
        year,
        nfr,
        list(process) as national_amounts,
        if(count(*) filter (where amount_t > 0) = 1, arg_max(process, amount_t), null) as only_process
    from national_production
    where amount_t is not null
    group by year, nfr
),

operating as (
    -- One row per year and row of facilities.
    select
        calendar.year,
        listed.facility_id,
        listed.name,
        listed.nfr,
        listed.process,
        case
            when list_contains(national.national_amounts, listed.process) then listed.process
            when list_contains(national.national_amounts, 'total') and processes.is_in_total then 'total'
            when listed.process = 'total' then national.only_process
        end as counted_in,
        national.national_amounts is not null as has_national,
        whole_works.nfr is not null and not processes.is_in_total as is_within_total,
        listed.technology <> '' or listed.abatement <> '' as has_own_technology,
        if(listed.technology = '' and has_own_technology, processes.default_technology, listed.technology)
            as technology,
        listed.abatement,
        listed.route,
        listed.capacity_t,
        bool_or(listed.confidential) over (partition by listed.facility_id) as is_listed_confidential,
        listed.origin as plant_origin
    from facilities as listed
    inner join processes using (nfr, process)
    inner join calendar on within(calendar.year, listed.first_year, listed.last_year)
    left join national on calendar.year = national.year and listed.nfr = national.nfr
    left join whole_works_years as whole_works on calendar.year = whole_works.year and listed.nfr = whole_works.nfr
),

shared as (
    -- The same rows, with what is left of the national amount for the plants without a figure, and each one's share of that.
    select
        operating.* exclude (is_listed_confidential),
        given.amount_t as given_t,
        given.basis as given_basis,
        given.origin as given_origin,
        given.years_from_given,
        operating.is_listed_confidential or coalesce(given.is_confidential, false) as is_marked_confidential,
        national_amounts.origin as national_origin,
        national_amounts.is_confidential or bool_or(is_marked_confidential) over same_process as is_left_confidential,
        greatest(without_noise(national_amounts.amount_t - coalesce(sum(given_t) over same_process, 0), national_amounts.amount_t), 0) as left_t,
        case
            when not categories.facilities_complete or operating.counted_in is null or given_t is not null then null
            when count(*) filter (where given_t is null) over same_process = 1 then 1
            when bool_and(operating.capacity_t is not null or given_t is not null) over same_process
                then
                    operating.capacity_t
                    / nullif(sum(operating.capacity_t) filter (where given_t is null) over same_process, 0)
        end as capacity_share
    from operating
    inner join categories using (nfr)
    left join plant_production as given using (year, facility_id, nfr, process)
    left join national_production as national_amounts
        on operating.year = national_amounts.year and operating.nfr = national_amounts.nfr and operating.counted_in = national_amounts.process
    window same_process as (partition by operating.year, operating.nfr, operating.counted_in)
)

select
    * exclude (given_t, given_basis, given_origin, national_origin, is_left_confidential, left_t, capacity_share),
    coalesce(given_t, left_t * capacity_share) as production_t,
    coalesce(given_basis, if(capacity_share is null, 'missing', 'capacity')) as basis,
    coalesce(given_origin, if(capacity_share is null, '', national_origin || '; ' || plant_origin)) as origin,
    is_marked_confidential or (capacity_share is not null and is_left_confidential) as is_confidential,
    -- A plant of unknown process cannot be taken out of production that is split by process.
    counted_in is not null or process <> 'total' as is_placed
from shared
order by year, nfr, facility_id, process
