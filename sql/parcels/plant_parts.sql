-- One row per year, plant, process of the plant and national amount that it stands in.
-- `place` is `placed`; or `unplaced`, for a plant of unknown process, which has a row in every national amount that it may be a part
-- of; or `outside`, where the nation has no amount for its process.
with plants as (
    -- One row per year, plant and process. Under a factor for a whole works, only the processes of the total count.
    select
        plant_years.* replace (
            if(categories.tier = 1 and in_national.is_summed, 'total', plant_years.counted_in) as counted_in,
            plant_years.has_own_technology and categories.tier > 1 and plant_years.is_placed as has_own_technology
        )
    from plant_years
    inner join categories using (nfr)
    semi join reported_years using (year)
    left join processes as in_national on plant_years.nfr = in_national.nfr and plant_years.counted_in = in_national.process
    where not plant_years.is_within_total
)

select
    plants.year,
    plants.nfr,
    coalesce(national_amounts.process, plants.process) as process,
    case when national_amounts.process is null then 'outside' when plants.is_placed then 'placed' else 'unplaced' end as place,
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
left join national_amounts
    on plants.year = national_amounts.year and plants.nfr = national_amounts.nfr and (plants.counted_in = national_amounts.process or not plants.is_placed)
