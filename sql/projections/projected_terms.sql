-- One row per scenario, projected year and term of the base year: term × production ratio × factor ratio.
with of_production as (
    -- One row per scenario, year and process that has one.
    select * exclude (pollutant, component) from applied_ratios
    where pollutant = ''
)

select
    scenario,
    year,
    nfr,
    pollutant,
    component,
    process,
    base_terms.kind,
    base_terms.value as base_value,
    coalesce(of_production.ratio, 1) as production_ratio,
    coalesce(applied_ratios.ratio, 1) as factor_ratio,
    base_terms.value * production_ratio * factor_ratio as value,
    of_production.basis as production_basis,
    of_production.origin as production_origin,
    of_production.source as production_source,
    applied_ratios.basis as factor_basis,
    applied_ratios.origin as factor_origin,
    applied_ratios.source as factor_source
from base_terms
cross join scenarios
cross join projected_years
left join of_production using (scenario, year, nfr, process, counted_in)
left join applied_ratios using (scenario, year, nfr, process, counted_in, pollutant, component)
