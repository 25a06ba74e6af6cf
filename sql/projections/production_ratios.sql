-- One row per scenario, projected year and process that produces in the base year.
with given as (
    -- One row per scenario, year and process that has a ratio.
    select * from applied_ratios
    where pollutant = ''
)

select
    scenario,
    year,
    nfr,
    process,
    coalesce(given.ratio, 1) as ratio
from base_processes
cross join scenarios
cross join projected_years
left join given using (scenario, year, nfr, process, counted_in)
