-- One row per scenario, projected year, category and pollutant. A key of the base year stays.
with base as (
    -- One row per figure of the base year.
    select * exclude (year) from emissions
    semi join projection_base using (year)
),

sums as (
    -- One row per projected figure that is a number in the base year. Where all that was estimated has closed, the
    -- figure takes the key that the production which goes on would have by itself.
    select
        scenario,
        year,
        nfr,
        pollutant,
        sum(value order by value) as value,
        case
            when bool_or(production_ratio > 0 and kind = 'number') then ''
            when bool_or(production_ratio > 0 and kind = 'not-estimated') then 'NE'
            when bool_or(production_ratio > 0) then 'NA'
            else 'NO'
        end as notation
    from projected_terms
    group by all
)

select
    scenario,
    year,
    nfr,
    pollutant,
    if(sums.notation = '', sums.value, null) as value,
    base.unit,
    coalesce(sums.notation, base.notation) as notation
from base
cross join scenarios
cross join projected_years
left join sums using (scenario, year, nfr, pollutant)
