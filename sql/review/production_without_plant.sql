-- One row per year and process of which a complete list of plants leaves over 0.5 % to no plant.
with in_plants as (
    -- One row per year and process of national production. A plant whose production is not known may hold any rest.
    select
        year,
        nfr,
        counted_in as process,
        sum(production_t order by facility_id, plant_years.process) as plants_t,
        bool_or(production_t is null) as has_unknown
    from plant_years
    group by year, nfr, counted_in
),

unplaced as (
    -- One row per plant of unknown process, which may hold a part of any.
    select
        year,
        nfr
    from plant_years
    where not is_placed
)

select
    year,
    nfr,
    process,
    national_production.amount_t as national_t,
    national_production.amount_t - coalesce(in_plants.plants_t, 0) as without_plant_t
from national_production
semi join reported_years using (year)
inner join categories using (nfr)
left join in_plants using (year, nfr, process)
left join whole_works_years using (year, nfr)
anti join unplaced using (year, nfr)
where
    categories.facilities_complete and not coalesce(in_plants.has_unknown, false)
    and (national_production.is_in_total or whole_works_years.nfr is null)
    and without_noise(without_plant_t - 0.005 * national_t, national_t) > 0
