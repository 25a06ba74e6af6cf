-- Processes in which the plants make over 0.5 % more than the nation.
select
    plants.year,
    plants.nfr,
    plants.counted_in,
    nation.amount_t,
    nation.basis as national_basis,
    nation.origin as national_origin,
    sum(plants.production_t) as plants_t,
    bool_or(plants.basis not in ('given', 'missing')) as is_filled,
    joined(plants.origin, '; ') as origin
from plant_years as plants
inner join national_production as nation
    on plants.year = nation.year and plants.nfr = nation.nfr and plants.counted_in = nation.process
semi join reported_years on plants.year = reported_years.year
where not plants.is_from_national
group by all
having plants_t > 1.005 * nation.amount_t * (1 + 1e-9)
