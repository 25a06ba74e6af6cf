-- One row per year, category and process that a factor is applied to. Tier 1 adds the processes up first.
select
    p.year,
    p.nfr,
    if(categories.tier = 1 and categories.adds_up, 'total', p.process) as process,
    sum(p.amount_t) as activity_t,
    if(
        count(*) > 1,
        sqrt(sum(pow(p.amount_t * p.uncertainty_pct, 2))) / sum(p.amount_t),
        max(p.uncertainty_pct)
    ) as activity_pct,
    joined(p.basis, '+') as activity_basis,
    joined(p.origin, '; ') as activity_origin
from national_production as p
inner join categories using (nfr)
inner join calendar using (year)
where calendar.is_reported and p.amount_t > 0
group by all
