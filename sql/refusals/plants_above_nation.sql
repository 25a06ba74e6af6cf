-- Processes in which the plants make over 0.5 % more than the nation.
select
    plants.year,
    plants.nfr,
    plants.counted_in,
    national.amount_t,
    national.basis as national_basis,
    national.origin as national_origin,
    sum(plants.production_t) as plants_t,
    bool_or(plants.basis not in ('given', 'missing')) as is_filled,
    joined(plants.origin, '; ') as origin
from plant_years as plants
inner join national_production as national
    on plants.year = national.year and plants.nfr = national.nfr and plants.counted_in = national.process
semi join reported_years on plants.year = reported_years.year
where plants.basis <> 'capacity'
group by all
having plants_t > 1.005 * national.amount_t * (1 + 1e-9)
