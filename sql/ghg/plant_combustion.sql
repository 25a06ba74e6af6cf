-- The terms of each plant's CO2, CH4 and N2O from natural gas. A plant without units is scaled from its peers.
with units as (
    -- One row per row of combustion_units.
    select
        facility_id,
        name,
        coalesce(count, 1) * rating_mmbtu_per_h * coalesce(hours, 8760) * coalesce(load, 0.9) as heat_mmbtu,
        hours is not null as has_hours,
        origin
    from combustion_units
),

site_heat as (
    -- One row per plant with units.
    select
        facility_id,
        sum(heat_mmbtu order by heat_mmbtu) as heat_mmbtu
    from units
    group by all
),

peers as (
    -- One row per year and process. An idle peer counts as running, or it would lower the others' figures.
    select
        year,
        lead_plants.process,
        sum(site_heat.heat_mmbtu * lead_plants.capacity_t / lead_sites.capacity_t order by facility_id)
        / sum(lead_plants.capacity_t order by facility_id) as mmbtu_per_t
    from lead_plants
    inner join lead_sites using (year, facility_id)
    inner join site_heat using (facility_id)
    where lead_plants.capacity_t > 0
    group by all
),

heat as (
    -- One row per year and unit, or per year, plant without units and process.
    select
        lead_sites.year,
        facility_id,
        'rated-capacity' as method,
        units.name,
        units.heat_mmbtu,
        coalesce(lead_sites.production_t = 0 and not units.has_hours, false) as is_idle,
        false as is_confidential,
        units.origin
    from lead_sites
    inner join units using (facility_id)
    union all
    select
        year,
        lead_plants.facility_id,
        'scaled-by-capacity' as method,
        printf('%.12g t of capacity, at the rate of the %s plants with units', lead_plants.capacity_t, process) as name,
        lead_plants.capacity_t * peers.mmbtu_per_t as heat_mmbtu,
        coalesce(lead_plants.production_t = 0, false) as is_idle,
        lead_plants.is_confidential,
        lead_plants.plant_origin as origin
    from lead_plants
    inner join peers using (year, process)
    anti join site_heat using (facility_id)
    where lead_plants.capacity_t is not null
)

select
    heat.year,
    heat.facility_id,
    'combustion' as source,
    gases.gas,
    heat.method,
    if(heat.is_idle, 0, heat.heat_mmbtu * gases.t_per_mmbtu) as value_t,
    if(
        heat.is_idle,
        heat.name || ': no gas, as the plant produced nothing',
        printf('%s: %.8g MMBtu × %s', heat.name, heat.heat_mmbtu, gases.printed)
    ) as detail,
    heat.origin as activity_origin,
    gases.reference as factor_origin,
    true as is_national,
    heat.is_confidential
from heat
cross join gases
