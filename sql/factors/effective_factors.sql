-- One row per year, process, technology, abatement and pollutant that has a factor, after abatement.
-- A row with a facility_id is that plant's alone.
-- abated = unabated × (1 − η): the Guidebook prints equation 4 without the "1 −".
with device_series as (
    -- One row per series of devices, for the Guidebook's factors and for the compiler's.
    select distinct
        nfr,
        abatement,
        is_own_factor
    from chosen_factors
    where abatement <> ''
),

devices as (
    -- One row per device of a series.
    select
        *,
        unnest(string_split(abatement, '+')) as device
    from device_series
),

acting as (
    -- One row per series of devices and pollutant: the part that passes them all.
    select
        nfr,
        abatement,
        is_own_factor,
        pollutant,
        coalesce(product(passing) filter (where target = 'coarse'), 1) as coarse,
        coalesce(product(passing) filter (where target = 'medium'), 1) as medium,
        coalesce(product(passing) filter (where target = 'fine'), 1) as fine,
        coalesce(product(passing) filter (where target not in ('coarse', 'medium', 'fine')), 1) as whole,
        string_agg(printed, '; ' order by device, target) as efficiency,
        joined(origin, '; ') as efficiency_origin
    from devices
    inner join device_efficiencies using (nfr, device)
    where acts_on_defaults or is_own_factor
    group by all
),

classes as (
    -- One row per factor, with dust by size class. Dust of unknown size counts as the finest that it may be, and no
    -- class is negative where a country's dust factors are out of order.
    select
        *,
        case
            when pollutant = 'BC' then factor_g_per_t
            when pollutant in ('TSP', 'PM10', 'PM2.5') then least(factor_g_per_t, coalesce(pm25_g_per_t, pm10_g_per_t))
            else 0
        end as fine_g_per_t,
        if(pollutant in ('TSP', 'PM10'), greatest(least(factor_g_per_t, pm10_g_per_t) - fine_g_per_t, 0), 0)
            as medium_g_per_t,
        if(pollutant = 'TSP', factor_g_per_t - medium_g_per_t - fine_g_per_t, 0) as coarse_g_per_t
    from chosen_factors
)

select
    classes.year,
    classes.nfr,
    classes.process,
    classes.technology,
    classes.abatement,
    classes.facility_id,
    classes.pollutant,
    case
        when acting.efficiency is null then classes.factor_g_per_t
        when classes.pollutant in ('TSP', 'PM10', 'PM2.5', 'BC')
            then acting.whole * (
                classes.coarse_g_per_t * acting.coarse + classes.medium_g_per_t * acting.medium
                + classes.fine_g_per_t * acting.fine
            )
        else classes.factor_g_per_t * acting.whole
    end as factor_g_per_t,
    classes.factor_g_per_t as unabated_g_per_t,
    classes.is_share_of_pm25,
    coalesce(acting.efficiency, '') as efficiency,
    coalesce(acting.efficiency_origin, '') as efficiency_origin,
    classes.factor_type,
    classes.is_own_factor,
    classes.factor_table,
    classes.factor_source,
    classes.factor_origin,
    classes.factor_printed,
    classes.factor_id,
    classes.names_process,
    coalesce(classes.lower_g_per_t / nullif(classes.factor_g_per_t, 0), 1 - settings.factor_lower_pct / 100)
        as lower_ratio,
    coalesce(classes.upper_g_per_t / nullif(classes.factor_g_per_t, 0), 1 + settings.factor_upper_pct / 100)
        as upper_ratio,
    case
        when classes.lower_g_per_t is null or classes.upper_g_per_t is null then 'default'
        when classes.is_own_factor then 'own'
        else 'published'
    end as interval_basis,
    classes.coarse_g_per_t / nullif(classes.factor_g_per_t, 0) as coarse_share,
    classes.medium_g_per_t / nullif(classes.factor_g_per_t, 0) as medium_share
from classes
cross join settings
-- A share of PM2.5 is abated through its PM2.5.
left join acting
    on
        classes.nfr = acting.nfr and classes.abatement = acting.abatement and classes.pollutant = acting.pollutant
        and classes.is_own_factor = acting.is_own_factor and not classes.is_final and not classes.is_share_of_pm25
