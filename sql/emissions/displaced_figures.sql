-- One row per figure whose computed terms give way to the compiler's notation key, or to an estimate of all of it or of
-- the rest. `displaced_by` is `key`, `all` or `rest`.
with stated as (
    -- One row per estimate that is not an addition.
    select estimates.*
    from estimates
    semi join reported_years using (year)
    where covers <> 'extra'
)

select
    year,
    nfr,
    pollutant,
    if(set_keys.notation is null, stated.covers, 'key') as displaced_by
from set_keys
full join stated using (year, nfr, pollutant)
