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
    national.amount_t,
    national.notation,
    national.basis,
    national.uncertainty_pct,
    secret.process is not null as is_confidential,
    confidential_plants.nfr is not null as has_confidential_plant,
    national.source,
    national.origin as activity_origin,
    national.filled_from,
    national.is_in_total
from national_production as national
semi join reported_years using (year)
left join confidential_production as secret using (year, nfr, process)
left join confidential_plants using (year, nfr)
