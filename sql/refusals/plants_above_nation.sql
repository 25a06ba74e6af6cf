-- Processes in which the plants make over 0.5 % more than the nation.
select
    p.year,
    p.nfr,
    p.pool,
    n.amount_t,
    n.origin as national_origin,
    sum(p.production_t) as plants_t,
    joined(p.origin, '; ') as origin
from plant_years as p
inner join national_production as n on p.year = n.year and p.nfr = n.nfr and p.pool = n.process
inner join calendar on p.year = calendar.year
where calendar.is_reported and p.basis <> 'capacity'
group by all
having plants_t > 1.005 * n.amount_t * (1 + 1e-9)
