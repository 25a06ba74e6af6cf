-- One row per year and plant with a stack test in that year or before: production × the latest tests' CO2 per tonne.
with tests as (
    -- One row per test year and plant.
    select
        year,
        facility_id,
        avg((co2_t_per_h - coalesce(fuel_co2_t_per_h, 0)) / production_t_per_h) as co2_t_per_t,
        count(*) as runs,
        joined(origin, '; ') as origin
    from stack_tests
    group by all
)

select
    lead_sites.year,
    lead_sites.facility_id,
    'process' as source,
    'stack-test' as method,
    lead_sites.production_t as activity_t,
    tests.co2_t_per_t as factor_t_per_t,
    if(tests.runs = 1, 'the test run of ', 'the mean of ' || tests.runs || ' test runs of ') || tests.year as detail,
    lead_sites.origin as activity_origin,
    tests.origin as factor_origin,
    lead_sites.is_confidential,
    lead_sites.is_production_assumed,
    lead_sites.filled_years,
    nullif(lead_sites.year - tests.year, 0) as carried_years,
    lead_sites.activity_process,
    lead_sites.activity_id,
    lead_sites.activity_pct,
    lead_sites.activity_interval_basis,
    concat_ws(':', 'stack-test', tests.year, tests.facility_id) as factor_id,
    1 - co2_errors.plant_measurement as lower_ratio,
    1 + co2_errors.plant_measurement as upper_ratio,
    'published' as interval_basis
from lead_sites
asof join tests on lead_sites.facility_id = tests.facility_id and lead_sites.year >= tests.year
cross join co2_errors
where lead_sites.production_t is not null
