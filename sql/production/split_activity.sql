-- One row per year and process of a total that is split by the processes' shares (split_total = "shares").
with parts as (
    -- One row per year and process that adds up. One that has stopped is known: it makes nothing.
    select
        year,
        nfr,
        process,
        chosen.amount_t,
        chosen.anchor_years,
        chosen.is_given and chosen.amount_t is not null as is_given,
        chosen.amount_t is not null and (chosen.is_given or chosen.is_between_given) as is_known,
        not coalesce(chosen.is_given, false) and not coalesce(chosen.is_between_given, false)
        and last_value(if(chosen.is_given, coalesce(chosen.amount_t = 0, false), null) ignore nulls) over earlier_years
            as has_stopped
    from chosen_activity as chosen
    inner join processes using (nfr, process)
    inner join categories using (nfr)
    where categories.split_total = 'shares' and processes.is_summed and process <> 'total'
    window earlier_years as (partition by nfr, process order by year)
),

known_years as (
    -- One row per year in which every process is given or, for want of any such year, interpolated.
    select
        year,
        nfr,
        sum(amount_t order by process) filter (where is_known) as total_t,
        flatten(list(list_transform(anchor_years, lambda given: { 'year': given, 'process': process }))) as anchors,
        bool_and(coalesce(is_given or has_stopped, false)) as is_given_whole
    from parts
    group by year, nfr
    having bool_and(coalesce(is_known or has_stopped, false)) and total_t > 0
    qualify is_given_whole = bool_or(is_given_whole) over (partition by nfr)
),

shares as (
    -- One row per such year and process.
    select
        year,
        nfr,
        parts.process,
        [nfr, parts.process] as series,
        if(parts.is_known, parts.amount_t / known_years.total_t, 0) as share,
        known_years.anchors
    from parts
    inner join known_years using (year, nfr)
),

yearly_shares as (
    -- One row per year and process. A process without an operating plant leaves its share to the others.
    select
        shared.year,
        shared.earlier.nfr,
        shared.earlier.process,
        closed.year is null as is_open,
        interpolate(shared.earlier.share, shared.later.share, shared.weight) as usual_share,
        case
            when bool_and(is_open) over same_year then usual_share
            when not is_open then 0
            when count(*) filter (where is_open) over same_year = 1 then 1
            else usual_share / nullif(sum(usual_share) filter (where is_open) over same_year, 0)
        end as share,
        shared.earlier.anchors || shared.later.anchors as anchors
    from with_anchors(shares, calendar) as shared
    left join years_without_plant as closed
        on shared.year = closed.year and shared.earlier.nfr = closed.nfr and shared.earlier.process = closed.process
    window same_year as (partition by shared.year, shared.earlier.nfr)
)

select
    totals.* exclude (anchor_years) replace (
        yearly_shares.process as process,
        totals.amount_t * yearly_shares.share as amount_t,
        'split' as basis
    ),
    totals.basis as total_basis,
    list_transform(totals.anchor_years, lambda given: { 'year': given, 'process': 'total' })
    || yearly_shares.anchors as anchors
from chosen_activity as totals
inner join yearly_shares using (year, nfr)
where totals.process = 'total' and totals.amount_t > 0
-- A total that no process can take stays a total.
qualify sum(yearly_shares.share) over (partition by year, nfr) > 0
