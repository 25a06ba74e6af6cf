-- The terms of each plant's process CO2: by stack test, else by carbon balance, else by default factor.
with plants as (
    select
        year,
        facility_id,
        if(count(production_t) = count(*), sum(production_t), null) as production_t,
        joined(origin, '; ') as origin
    from lead_plants
    group by all
),

tests as (
    select
        year,
        facility_id,
        avg((co2_t_per_h - coalesce(fuel_co2_t_per_h, 0)) / production_t_per_h) as co2_t_per_t,
        count(*) as runs,
        joined(origin, '; ') as origin
    from stack_tests
    group by all
),

tested as (
    select
        plants.year,
        plants.facility_id,
        'process' as source,
        'stack-test' as method,
        plants.production_t as activity_t,
        tests.co2_t_per_t as factor_t_per_t,
        printf('the mean of %d test runs of %d', tests.runs, tests.year) as detail,
        plants.origin as activity_origin,
        tests.origin as factor_origin
    from plants
    asof join tests on plants.facility_id = tests.facility_id and plants.year >= tests.year
    where plants.production_t is not null
),

balanced as (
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
        factor_origin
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
),

balance_years as (
    select distinct
        year,
        facility_id
    from balanced
),

carried as (
    select
        plants.year,
        plants.facility_id,
        balanced.source,
        'carbon-balance' as method,
        plants.production_t as activity_t,
        sum(balanced.activity_t * balanced.factor_t_per_t) / earlier.production_t as factor_t_per_t,
        'carried forward from ' || latest.year as detail,
        latest.year as carried_from,
        plants.origin as activity_origin,
        joined(balanced.activity_origin, '; ') as factor_origin
    from plants
    asof join balance_years as latest on plants.facility_id = latest.facility_id and plants.year >= latest.year
    inner join plants as earlier on latest.year = earlier.year and latest.facility_id = earlier.facility_id
    inner join balanced on latest.year = balanced.year and latest.facility_id = balanced.facility_id
    where latest.year < plants.year and earlier.production_t > 0 and plants.production_t is not null
    group by
        plants.year, plants.facility_id, balanced.source, plants.production_t, earlier.production_t, latest.year,
        plants.origin
),

by_default as (
    select
        p.year,
        p.facility_id,
        'process' as source,
        'default' as method,
        p.process,
        p.production_t * case f.route
            when 'imperial-smelting' then p.imperial_share when '' then 1 else 1 - p.imperial_share
        end as activity_t,
        f.co2_t_per_t as factor_t_per_t,
        f.route as detail,
        p.origin as activity_origin,
        f.factor_origin,
        f.factor_source
    from lead_plants as p
    inner join co2_factors as f using (year, process)
    inner join plants using (year, facility_id)
    where plants.production_t is not null and (activity_t > 0 or f.route <> 'imperial-smelting')
),

candidates as (
    select
        *,
        1 as precedence
    from tested
    union all by name
    select
        *,
        2 as precedence
    from balanced
    union all by name
    select
        *,
        2 as precedence
    from carried
    union all by name
    select
        *,
        3 as precedence
    from by_default
)

select * exclude (precedence)
from candidates
qualify precedence = min(precedence) over (partition by year, facility_id, source)
