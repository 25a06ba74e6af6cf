-- One row per year of the inventory, category and process: national production as it is published.
with confidential_plants as (
    -- One row per year and category.
    select distinct
        year,
        nfr
    from plant_years
    where is_marked_confidential
)

select
    year,
    nfr,
    process,
    nation.amount_t,
    nation.notation,
    nation.basis,
    nation.uncertainty_pct,
    secret.process is not null as is_confidential,
    confidential_plants.nfr is not null as has_confidential_plant,
    nation.source,
    nation.origin as activity_origin,
    nation.filled_from,
    nation.is_in_total
from national_production as nation
semi join reported_years using (year)
left join confidential_production as secret using (year, nfr, process)
left join confidential_plants using (year, nfr)
