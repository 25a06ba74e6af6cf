-- One row per year, process and route: the factor on the production that no plant's CO2 covers.
with taken as (
    -- One row per year and process of national production that has plants.
    select
        year,
        lead_plants.counted_in as process,
        sum(lead_plants.production_t) filter (where lead_sites.production_t is not null and lead_sites.is_placed)
            as production_t,
        sum(lead_plants.production_t * lead_plants.imperial_share)
        filter (where lead_sites.production_t is not null and lead_sites.is_placed) as imperial_t,
        bool_or(lead_plants.is_confidential and lead_sites.production_t is not null) as is_confidential,
        bool_or(lead_plants.is_production_assumed) as is_production_assumed
    from lead_plants
    inner join lead_sites using (year, facility_id)
    group by all
),

rest as (
    -- One row per year and process.
    select
        year,
        process,
        if(
            co2_years.covers_all and (taken.year is not null or co2_years.has_unplaced),
            0,
            greatest(without_noise(nation.amount_t - coalesce(taken.production_t, 0), nation.amount_t), 0)
        ) as rest_t,
        least(greatest(without_noise(nation.imperial_t - coalesce(taken.imperial_t, 0), nation.amount_t), 0), rest_t)
            as imperial_t,
        nation.is_confidential or nation.has_confidential_routes or coalesce(taken.is_confidential, false)
            as is_confidential,
        taken.is_production_assumed,
        nation.filled_years,
        nation.route_carried_years,
        nation.activity_process,
        nation.origin,
        nation.activity_id,
        nation.activity_pct,
        nation.activity_interval_basis
    from lead_production as nation
    inner join co2_years using (year, nfr)
    left join taken using (year, process)
    where not co2_years.has_balance and not co2_years.has_only_zeros
)

select
    year,
    '' as facility_id,
    'process' as source,
    'default' as method,
    process,
    if(co2_factors.route = 'imperial-smelting', rest.imperial_t, rest.rest_t - rest.imperial_t) as activity_t,
    co2_factors.co2_t_per_t as factor_t_per_t,
    co2_factors.route as detail,
    rest.origin as activity_origin,
    co2_factors.factor_origin,
    co2_factors.factor_source,
    true as is_national,
    rest.is_confidential,
    rest.is_production_assumed,
    rest.filled_years,
    rest.route_carried_years as carried_years,
    rest.activity_process,
    rest.activity_id,
    rest.activity_pct,
    rest.activity_interval_basis,
    co2_factors.factor_id,
    co2_factors.is_own_factor,
    co2_factors.lower_ratio,
    co2_factors.upper_ratio,
    co2_factors.interval_basis
from rest
inner join co2_factors using (year, process)
-- A rest of 0 keeps one term where the year has no other, so that its figure is 0 and not missing, and where it is
-- confidential, so that the figure stays so.
where
    activity_t > 0
    or (co2_factors.route <> 'imperial-smelting' and (rest.is_confidential or year not in (
        select own_process_co2.year from own_process_co2
        where own_process_co2.is_national
    )))
