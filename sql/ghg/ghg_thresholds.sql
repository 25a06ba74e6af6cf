-- One row per year and threshold: the plants above it. Measured CO2 replaces a plant's calculated CO2 here only.
with counted as (
    -- One row per year, plant, source and gas that counts towards a threshold.
    select *
    from ghg
    where facility_id <> '' and source <> 'biomass-memo'
    qualify gas <> 'CO2' or (source = 'measured') = bool_or(source = 'measured') over (partition by year, facility_id)
),

plants as (
    -- One row per year and plant.
    select
        year,
        facility_id,
        sum(co2e_t order by co2e_t) as plant_t
    from counted
    group by all
)

select
    plants.year,
    thresholds.threshold_t,
    count(*) filter (where plants.plant_t > thresholds.threshold_t * (1 + 1e-12)) as facilities,
    sum(if(plants.plant_t > thresholds.threshold_t * (1 + 1e-12), plants.plant_t, 0) order by plants.plant_t) as co2e_t,
    coalesce(co2e_t / nullif(sum(plants.plant_t order by plants.plant_t), 0), 0) as share
from plants
cross join thresholds
group by plants.year, thresholds.threshold_t
