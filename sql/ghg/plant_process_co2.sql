-- The terms of each plant's process CO2: by stack test, else by carbon balance, else by factor. A national balance too.
with by_factor as (
    -- One row per year, plant, process and route.
    select
        year,
        facility_id,
        'process' as source,
        'default' as method,
        process,
        lead_plants.production_t * case co2_factors.route
            when 'imperial-smelting' then lead_plants.imperial_share when '' then 1 else 1 - lead_plants.imperial_share
        end as activity_t,
        co2_factors.co2_t_per_t as factor_t_per_t,
        co2_factors.route as detail,
        lead_plants.origin as activity_origin,
        co2_factors.factor_origin,
        co2_factors.factor_source,
        lead_plants.is_confidential or lead_plants.is_route_confidential as is_confidential,
        lead_plants.is_production_assumed,
        lead_plants.filled_years,
        lead_plants.route_carried_years as carried_years,
        lead_plants.activity_process,
        lead_plants.activity_id,
        lead_plants.activity_pct,
        lead_plants.activity_interval_basis,
        co2_factors.factor_id,
        co2_factors.is_own_factor,
        co2_factors.lower_ratio,
        co2_factors.upper_ratio,
        co2_factors.interval_basis
    from lead_plants
    inner join co2_factors using (year, process)
    inner join lead_sites using (year, facility_id)
    where lead_sites.production_t is not null and (activity_t > 0 or co2_factors.route <> 'imperial-smelting')
),

candidates as (
    -- One row per term of each method that the plant's data allow.
    select * from stack_test_co2
    union all by name
    select * from carbon_balance_co2
    union all by name
    select * from carried_co2
    union all by name
    select * from by_factor
)

select *
from candidates
qualify
    rank() over (
        partition by year, facility_id, source
        -- What was measured in the year itself outranks what is carried from an earlier one.
        order by method = 'default', method <> 'default' and carried_years is not null, method <> 'stack-test'
    ) = 1
