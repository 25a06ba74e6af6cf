-- One row per year, category and process that gaps are filled from: the given ones, and those that a total settles.
with parts as (
    -- One row per year and category: the given amounts that are parts of the total.
    select
        year,
        nfr,
        sum(given.amount_t order by process) as amount_t,
        max(given.uncertainty_pct) as uncertainty_pct,
        bool_or(given.is_confidential) as is_confidential,
        joined(given.origin, '; ') as origin,
        list(process) as processes
    from given_activity as given
    inner join processes using (nfr, process)
    where process <> 'total' and processes.is_summed and given.amount_t is not null
    group by all
),

differences as (
    -- One row per process that lacks an amount beside a total. In a category of two processes it is the total less the
    -- other one. In a category of more it is 0, because a total is refused unless the given processes add up to it.
    select
        totals.year,
        totals.nfr,
        processes.process,
        if(
            categories.has_two_parts, greatest(without_noise(totals.amount_t - parts.amount_t, totals.amount_t), 0), 0
        ) as amount_t,
        '' as notation,
        'difference' as basis,
        greatest(totals.uncertainty_pct, parts.uncertainty_pct) as uncertainty_pct,
        totals.has_own_uncertainty,
        totals.is_confidential or parts.is_confidential or coalesce(own.is_confidential or own.notation = 'C', false)
            as is_confidential,
        totals.sources,
        totals.origin || '; ' || parts.origin as origin,
        parts.processes as other_processes
    from given_activity as totals
    inner join parts using (year, nfr)
    inner join categories using (nfr)
    inner join processes using (nfr)
    left join given_activity as own
        on totals.year = own.year and totals.nfr = own.nfr and processes.process = own.process
    where
        totals.process = 'total' and totals.amount_t is not null
        and processes.is_summed and processes.process <> 'total'
        and if(
            categories.has_two_parts,
            coalesce(own.notation, 'NE') in ('NE', 'C'),
            processes.has_activity and own.notation is null
        )
),

anchors as (
    -- A difference takes the place of a key.
    select given_activity.*
    from given_activity
    anti join differences using (year, nfr, process)
    union all by name
    select * from differences
)

select
    *,
    [nfr, process] as series
from anchors
