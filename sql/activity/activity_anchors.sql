-- The given activity, and a process that a total gives by difference.
with parts as (
    select
        year,
        nfr,
        sum(amount_t) as amount_t,
        bool_or(is_confidential) as is_confidential,
        joined(origin, '; ') as origin
    from given_activity
    where process <> 'total' and amount_t is not null
    group by all
),

differences as (
    select
        totals.year,
        totals.nfr,
        processes.process,
        greatest(without_noise(totals.amount_t - parts.amount_t, totals.amount_t), 0) as amount_t,
        0 as imperial_t,
        '' as notation,
        'difference' as basis,
        totals.uncertainty_pct,
        totals.is_confidential or parts.is_confidential or coalesce(own.is_confidential or own.notation = 'C', false)
            as is_confidential,
        totals.source,
        totals.origin || '; ' || parts.origin as origin
    from given_activity as totals
    inner join parts using (year, nfr)
    inner join processes using (nfr)
    left join given_activity as own
        on totals.year = own.year and totals.nfr = own.nfr and processes.process = own.process
    where totals.process = 'total' and totals.amount_t is not null and coalesce(own.notation, 'NE') in ('NE', 'C')
    qualify count(*) over (partition by totals.year, totals.nfr) = 1
)

select given_activity.*
from given_activity
anti join differences using (year, nfr, process)
union all by name
select * from differences
