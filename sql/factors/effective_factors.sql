-- One row per year, process, technology, abatement and pollutant that has a factor, after abatement.
-- abated = unabated × (1 − η): the Guidebook prints equation 4 without the "1 −".
with trains as (
    select distinct
        nfr,
        abatement
    from chosen_factors
    where abatement <> ''
),

devices as (
    select
        nfr,
        abatement,
        unnest(string_split(abatement, '+')) as device
    from trains
),

acting as (
    select
        devices.nfr,
        devices.abatement,
        efficiencies.pollutant,
        coalesce(product(efficiencies.passing) filter (where efficiencies.target = 'coarse'), 1) as coarse,
        coalesce(product(efficiencies.passing) filter (where efficiencies.target = 'medium'), 1) as medium,
        coalesce(product(efficiencies.passing) filter (where efficiencies.target = 'fine'), 1) as fine,
        coalesce(product(efficiencies.passing) filter (where efficiencies.target = efficiencies.pollutant), 1) as whole,
        string_agg(efficiencies.printed, '; ' order by efficiencies.device, efficiencies.target) as efficiency
    from devices
    inner join efficiencies using (nfr, device)
    group by all
),

classes as (
    select
        f.*,
        -- The caps keep every class at 0 or more where a country's dust factors are out of order.
        if(f.pollutant in ('TSP', 'PM10', 'PM2.5'), least(f.factor_g_per_t, f.pm25_g_per_t), 0) as fine_g_per_t,
        if(f.pollutant in ('TSP', 'PM10'), greatest(least(f.factor_g_per_t, f.pm10_g_per_t) - fine_g_per_t, 0), 0)
            as medium_g_per_t,
        if(f.pollutant = 'TSP', f.factor_g_per_t - medium_g_per_t - fine_g_per_t, 0) as coarse_g_per_t
    from chosen_factors as f
)

select
    f.year,
    f.nfr,
    f.process,
    f.technology,
    f.abatement,
    f.pollutant,
    case
        when acting.efficiency is null then f.factor_g_per_t
        when f.pollutant in ('TSP', 'PM10', 'PM2.5')
            then f.coarse_g_per_t * acting.coarse + f.medium_g_per_t * acting.medium + f.fine_g_per_t * acting.fine
        else f.factor_g_per_t * acting.whole
    end as factor_g_per_t,
    f.factor_g_per_t as unabated_g_per_t,
    coalesce(acting.efficiency, '') as efficiency,
    f.factor_type,
    f.factor_source,
    f.factor_origin,
    f.factor_printed,
    f.factor_id,
    f.names_process,
    f.lower_g_per_t / nullif(f.factor_g_per_t, 0) as factor_lower_ratio,
    f.upper_g_per_t / nullif(f.factor_g_per_t, 0) as factor_upper_ratio,
    f.coarse_g_per_t / nullif(f.factor_g_per_t, 0) as coarse_share,
    f.medium_g_per_t / nullif(f.factor_g_per_t, 0) as medium_share
from classes as f
left join acting
    on f.nfr = acting.nfr and f.abatement = acting.abatement and f.pollutant = acting.pollutant and not f.is_final
