-- The published production as the factors met it: added up where the setting is Tier 1.
select
    p.year,
    p.nfr,
    if(categories.tier = 1 and categories.adds_up, 'total', p.process) as process,
    sum(p.amount_t) as activity_t
from production as p
inner join categories using (nfr)
group by all
