-- One row per figure at Tier 3. For a sum of PAHs, the lowest coverage among them.
with covered as (
    select distinct
        year,
        nfr,
        pollutant as component,
        coverage
    from pool_coverage
)

select
    year,
    nfr,
    c.pollutant,
    min(covered.coverage) as coverage,
    coalesce(nullif(joined(c.remainder_method, '+'), ''), 'none') as remainder_method,
    count(distinct c.facility_id) filter (where c.kind = 'report') as reporting_plants
from contributions as c
inner join covered using (year, nfr, component)
group by all
