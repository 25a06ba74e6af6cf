-- One row per category and process that produces in the base year of the projections, where there are any.
-- At Tier 1 the processes were added up into one term of `total`, which they share by their production.
select
    nfr,
    production.process,
    if(categories.tier = 1 and categories.adds_up and production.is_in_total, 'total', production.process)
        as counted_in,
    production.amount_t / sum(production.amount_t) over (
        partition by nfr, counted_in order by production.process
        rows between unbounded preceding and unbounded following
    ) as share
from production
inner join categories using (nfr)
semi join projection_base using (year)
where production.amount_t > 0
