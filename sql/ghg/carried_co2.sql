-- One row per year, plant and source without a carbon balance: production × the plant's last CO2 per tonne.
with materials as (
    -- One row per year, plant, source and material, with the squared error of its amount and its content.
    select
        year,
        facility_id,
        source,
        sum(activity_t * factor_t_per_t order by activity_t, factor_t_per_t) as co2_t,
        co2_t ** 2 * ((max(activity_pct) / 100) ** 2 + (max(upper_ratio) - 1) ** 2) as squared_error_t,
        joined(activity_origin, '; ') as origin
    from carbon_balance_co2
    group by year, facility_id, source, process
),

rates as (
    -- One row per year, plant and source of a balance whose production is known.
    select
        year,
        facility_id,
        materials.source,
        sum(materials.co2_t order by materials.co2_t) as balance_t,
        balance_t / lead_sites.production_t as co2_t_per_t,
        coalesce(sqrt(sum(materials.squared_error_t order by materials.co2_t)) / nullif(abs(balance_t), 0), 0) as error,
        lead_sites.is_confidential,
        joined(materials.origin, '; ') as origin
    from materials
    inner join lead_sites using (year, facility_id)
    where lead_sites.production_t > 0
    group by year, facility_id, materials.source, lead_sites.production_t, lead_sites.is_confidential
),

unbalanced as (
    -- One row per year and plant that has production but no balance, with its last year that has both.
    select
        lead_sites.*,
        max(rates.year) as carried_from
    from lead_sites
    anti join materials using (year, facility_id)
    inner join rates on lead_sites.facility_id = rates.facility_id and lead_sites.year > rates.year
    where lead_sites.production_t is not null
    group by all
)

select
    unbalanced.year,
    unbalanced.facility_id,
    rates.source,
    'carbon-balance' as method,
    unbalanced.production_t as activity_t,
    rates.co2_t_per_t as factor_t_per_t,
    'carried forward from ' || rates.year as detail,
    unbalanced.carried_from,
    unbalanced.origin as activity_origin,
    rates.origin as factor_origin,
    unbalanced.is_confidential or rates.is_confidential as is_confidential,
    unbalanced.is_production_assumed,
    unbalanced.filled_years,
    unbalanced.year - rates.year as carried_years,
    unbalanced.activity_process,
    unbalanced.activity_id,
    unbalanced.activity_pct,
    unbalanced.activity_interval_basis,
    concat_ws(':', 'carried', rates.year, rates.facility_id) as factor_id,
    greatest(1 - rates.error, 0) as lower_ratio,
    1 + rates.error as upper_ratio,
    'published' as interval_basis
from unbalanced
inner join rates on unbalanced.facility_id = rates.facility_id and unbalanced.carried_from = rates.year
