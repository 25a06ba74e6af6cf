-- One row per year, plant, process of the plant and national amount that it stands in. Its `place` is one of these:
-- `placed`, where the plant is a part of that amount;
-- `unplaced`, for a plant of unknown process, which has a row for every amount that it may be a part of;
-- `outside`, where the nation has no amount for its process.
with plants as (
    -- One row per year, plant and process. Under a factor for a whole works, only the processes of the total count.
    select
        plant_years.* replace (
            if(categories.tier = 1 and processes.is_summed, 'total', plant_years.counted_in) as counted_in,
            plant_years.has_own_technology and categories.tier > 1 and plant_years.is_placed as has_own_technology
        )
    from plant_years
    inner join categories using (nfr)
    semi join reported_years using (year)
    left join processes on plant_years.nfr = processes.nfr and plant_years.counted_in = processes.process
    where not plant_years.is_within_total
),

amounts as (
    -- One row per national amount.
    select
        national_amounts.year,
        nfr,
        process,
        processes.is_own
    from national_amounts
    inner join processes using (nfr, process)
)

select
    plants.year,
    plants.nfr,
    coalesce(amounts.process, plants.process) as process,
    case when amounts.process is null then 'outside' when plants.is_placed then 'placed' else 'unplaced' end as place,
    plants.facility_id,
    plants.process as plant_process,
    if(place = 'unplaced', null, plants.production_t) as production_t,
    plants.has_own_technology,
    plants.technology as own_technology,
    plants.abatement as own_abatement,
    plants.is_confidential,
    plants.basis,
    plants.is_from_national,
    plants.origin,
    plants.plant_origin
from plants
left join amounts
    on
        plants.year = amounts.year and plants.nfr = amounts.nfr
        and (plants.counted_in = amounts.process or not (plants.is_placed or amounts.is_own))
