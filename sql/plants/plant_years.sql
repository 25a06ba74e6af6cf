-- One row per year, operating plant, category and process, with its production where that is known.
-- `counted_in` is the process of national production that the plant is a part of.
with produced as (
    -- One row per year and category that has an amount.
    select
        year,
        nfr,
        list(process) as known_processes,
        if(
            count(*) filter (where amount_t > 0 and not is_own) = 1,
            arg_max(process, amount_t) filter (where not is_own),
            null
        ) as only_process
    from national_production
    where amount_t is not null
    group by year, nfr
),

operating as (
    -- One row per year and row of facilities.
    select
        calendar.year,
        facilities.facility_id,
        facilities.name,
        facilities.nfr,
        facilities.process,
        case
            when list_contains(produced.known_processes, facilities.process) then facilities.process
            when list_contains(produced.known_processes, 'total') and processes.is_in_total then 'total'
            when facilities.process = 'total' then produced.only_process
        end as counted_in,
        produced.known_processes is not null as has_national,
        whole_works_years.nfr is not null and not processes.is_in_total and not processes.is_own as is_within_total,
        facilities.technology <> '' or facilities.abatement <> '' as has_own_technology,
        if(facilities.technology = '' and has_own_technology, processes.default_technology, facilities.technology)
            as technology,
        facilities.abatement,
        facilities.route,
        facilities.capacity_t,
        bool_or(facilities.confidential) over (partition by facilities.facility_id) as is_listed_confidential,
        facilities.origin as plant_origin
    from facilities
    inner join processes using (nfr, process)
    inner join calendar on within(calendar.year, facilities.first_year, facilities.last_year)
    left join produced on calendar.year = produced.year and facilities.nfr = produced.nfr
    left join whole_works_years on calendar.year = whole_works_years.year and facilities.nfr = whole_works_years.nfr
),

with_amounts as (
    -- The same rows, with the plant's given or filled amount and the nation's.
    select
        operating.* exclude (is_listed_confidential),
        own.amount_t as own_t,
        own.basis as own_basis,
        own.origin as own_origin,
        own.years_from_given,
        operating.is_listed_confidential or coalesce(own.is_confidential, false) as is_marked_confidential,
        nation.amount_t as national_t,
        nation.origin as national_origin,
        nation.is_confidential as is_national_confidential,
        -- A complete list leaves no production to other plants, so it fixes the amounts that are not given.
        categories.facilities_complete and nation.amount_t is not null and coalesce(own.basis, '') <> 'given'
            as takes_what_is_left
    from operating
    inner join categories using (nfr)
    left join plant_production as own using (year, facility_id, nfr, process)
    left join national_production as nation
        on operating.year = nation.year and operating.nfr = nation.nfr and operating.counted_in = nation.process
),

shared as (
    -- The same rows, with what the given amounts leave of the nation's, and how the other plants share that.
    select
        *,
        national_t - coalesce(sum(own_t) filter (where own_basis = 'given') over same_process, 0) as left_t,
        is_national_confidential or bool_or(is_marked_confidential) over same_process as is_left_confidential,
        case
            when not takes_what_is_left then null
            when count(*) over takers = 1 then 'left'
            when bool_and(own_t is not null) over takers and sum(own_t) over takers > 0 then 'scaled'
            when bool_and(capacity_t is not null) over takers and sum(capacity_t) over takers > 0 then 'capacity'
        end as sharing,
        case sharing
            when 'left' then 1
            when 'scaled' then own_t / sum(own_t) over takers
            when 'capacity' then capacity_t / sum(capacity_t) over takers
        end as left_share
    from with_amounts
    window
        same_process as (partition by year, nfr, counted_in),
        takers as (partition by year, nfr, counted_in, takes_what_is_left)
)

select
    * exclude (
        own_t, own_basis, own_origin, national_t, national_origin, is_national_confidential, takes_what_is_left,
        left_t, is_left_confidential, sharing, left_share
    ) replace (if(sharing is null, years_from_given, null) as years_from_given),
    coalesce(greatest(without_noise(left_t, national_t), 0) * left_share, own_t) as production_t,
    coalesce(sharing, own_basis, 'missing') as basis,
    sharing is not null as is_from_national,
    case
        when sharing is null then coalesce(own_origin, '')
        else concat_ws('; ', national_origin, if(sharing = 'scaled', own_origin, plant_origin))
    end as origin,
    is_marked_confidential or (is_from_national and is_left_confidential) as is_confidential,
    -- A plant of unknown process cannot be taken out of production that is split by process.
    counted_in is not null or process <> 'total' as is_placed
from shared
order by year, nfr, facility_id, process
