-- The terms of each plant's CO2, CH4 and N2O from natural gas. A plant without units is scaled from its peers.
with units as (
    select
        facility_id,
        name,
        coalesce(count, 1) * rating_mmbtu_per_h * coalesce(hours, 8760) * coalesce(load, 0.9) as heat_mmbtu,
        origin
    from combustion_units
),

plants as (
    select
        year,
        facility_id,
        sum(capacity_t) as capacity_t
    from lead_plants
    group by all
),

site_heat as (
    select
        facility_id,
        sum(heat_mmbtu) as heat_mmbtu
    from units
    group by all
),

peers as (
    select
        year,
        p.process,
        sum(site_heat.heat_mmbtu * p.capacity_t / plants.capacity_t) / sum(p.capacity_t) as mmbtu_per_t
    from lead_plants as p
    inner join plants using (year, facility_id)
    inner join site_heat using (facility_id)
    where p.capacity_t > 0
    group by all
),

heat as (
    select
        plants.year,
        facility_id,
        'rated-capacity' as method,
        units.name,
        units.heat_mmbtu,
        units.origin
    from plants
    inner join units using (facility_id)
    union all
    select
        year,
        p.facility_id,
        'scaled-by-capacity' as method,
        printf('%.12g t of capacity, at the rate of the %s plants with units', p.capacity_t, process) as name,
        p.capacity_t * peers.mmbtu_per_t as heat_mmbtu,
        p.plant_origin as origin
    from lead_plants as p
    inner join peers using (year, process)
    anti join site_heat using (facility_id)
    where p.capacity_t is not null
)

select
    heat.year,
    heat.facility_id,
    'combustion' as source,
    gases.gas,
    heat.method,
    heat.heat_mmbtu * gases.t_per_mmbtu as value_t,
    printf('%s: %.8g MMBtu × %s', heat.name, heat.heat_mmbtu, gases.printed) as detail,
    heat.origin as activity_origin,
    gases.reference as factor_origin
from heat
cross join gases
