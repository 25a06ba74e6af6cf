-- One row per year, plant, process of the plant and pool that it stands in.
-- `place` is `pool`; or `unplaced`, for a plant of unknown process, which has a row in every pool that it may be a part
-- of; or `outside`, where the nation has no amount for its process.
with plants as (
    -- One row per year, plant and process. Under a factor for a whole works, only the processes of the total count.
    select
        plant_years.* replace (
            if(categories.tier = 1 and pooled.is_summed, 'total', plant_years.pool) as pool,
            plant_years.has_own_technology and categories.tier > 1 and plant_years.is_placed as has_own_technology
        )
    from plant_years
    inner join categories using (nfr)
    semi join reported_years using (year)
    left join processes as pooled on plant_years.nfr = pooled.nfr and plant_years.pool = pooled.process
    where not plant_years.is_within_total
)

select
    plants.year,
    plants.nfr,
    coalesce(pools.process, plants.process) as process,
    case when pools.process is null then 'outside' when plants.is_placed then 'pool' else 'unplaced' end as place,
    plants.facility_id,
    plants.process as plant_process,
    if(place = 'unplaced', null, plants.production_t) as production_t,
    plants.has_own_technology,
    plants.technology as own_technology,
    plants.abatement as own_abatement,
    plants.is_confidential,
    plants.basis,
    plants.origin,
    plants.plant_origin
from plants
left join pools
    on plants.year = pools.year and plants.nfr = pools.nfr and (plants.pool = pools.process or not plants.is_placed)
