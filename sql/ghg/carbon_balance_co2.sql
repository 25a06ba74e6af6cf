-- One row per term of a plant's or the nation's carbon balance.
select
    year,
    facility_id,
    source,
    'carbon-balance' as method,
    material as process,
    amount_t as activity_t,
    co2_t_per_t as factor_t_per_t,
    concat_ws(', ', 'month ' || month, form) as detail,
    origin as activity_origin,
    factor_origin,
    activity_id,
    activity_pct,
    'published' as activity_interval_basis,
    factor_id,
    1 - factor_error as lower_ratio,
    1 + factor_error as upper_ratio,
    'published' as interval_basis
from carbon_rows
union all by name
-- A balance of charcoal alone still says that the fossil CO2 is 0.
select
    year,
    facility_id,
    'process' as source,
    'carbon-balance' as method,
    0 as activity_t,
    0 as factor_t_per_t,
    'no fossil carbon' as detail
from carbon_rows
group by year, facility_id
having bool_and(carbon_rows.source <> 'process')
