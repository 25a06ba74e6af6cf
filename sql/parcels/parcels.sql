-- Production, divided once for all pollutants: one row per listed plant, and one for the rest, by national technology.
-- The parcels marked `is_national` hold national production once. A plant of unknown production is a part of the rest,
-- and its own parcels are there only to carry its reports.
with rest as (
    -- One row per national amount.
    select
        year,
        nfr,
        process,
        'placed' as place,
        '' as facility_id,
        process as plant_process,
        greatest(
            without_noise(national_t - coalesce(sum(plants.production_t order by plants.production_t), 0), national_t),
            0
        ) as production_t,
        false as has_own_technology,
        false as is_confidential
    from national_amounts
    left join plant_parts as plants using (year, nfr, process)
    group by year, nfr, process, national_amounts.national_t
),

parts as (
    -- One row per plant and national amount, and one for the rest of each national amount.
    select * from plant_parts
    union all by name
    select * from rest
    where production_t > 0
)

select
    row_number() over (
        order by year, nfr, process, parts.facility_id, parts.plant_process, mix.technology, mix.abatement
    ) as parcel,
    parts.*,
    processes.product,
    mix.technology,
    mix.abatement,
    if(parts.has_own_technology, parts.own_technology, mix.technology) as plant_technology,
    if(parts.has_own_technology, parts.own_abatement, mix.abatement) as plant_abatement,
    mix.share,
    mix.technology_origin,
    parts.production_t * mix.share as activity_t,
    parts.place = 'placed' and parts.production_t is not null as is_national,
    mix.share * as_weight(coalesce(parts.production_t, national_amounts.national_t)) as weight_t,
    national_amounts.national_t
from parts
inner join processes using (nfr, process)
inner join shares_left as mix using (year, nfr, process)
left join national_amounts using (year, nfr, process)
