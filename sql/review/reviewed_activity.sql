-- One row per year, category and process that produced: the published production as the factors met it.
with amounts as (
    -- One row per year, category and process. Tier 1 adds the processes up.
    select
        production.year,
        nfr,
        if(categories.tier = 1 and processes.is_summed, 'total', process) as process,
        production.is_in_total,
        sum(production.amount_t order by production.process) as activity_t
    from production
    inner join categories using (nfr)
    inner join processes using (nfr, process)
    where production.amount_t > 0
    group by all
)

select amounts.*
from amounts
-- The factors of a whole works cover the processes that are no part of its total.
left join whole_works_years using (year, nfr)
where amounts.is_in_total or whole_works_years.nfr is null
