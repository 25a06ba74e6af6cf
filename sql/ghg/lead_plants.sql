-- One row per year, plant and process that makes lead, with its share of imperial smelting and its error.
with plants as (
    -- One row per year, plant and process, beside the sums of the plants of its national amount that name a route.
    select
        *,
        coalesce(sum(production_t) filter (where route <> '') over same_process, 0) as named_t,
        coalesce(sum(production_t) filter (where route = 'imperial-smelting') over same_process, 0) as named_imperial_t,
        bool_or(is_confidential and route <> '') over same_process as is_named_confidential
    from plant_years
    semi join co2_defaults using (nfr, process)
    window same_process as (partition by year, counted_in)
)

select
    plants.year,
    plants.nfr,
    plants.facility_id,
    if(plants.process = 'total', coalesce(nullif(plants.counted_in, ''), 'total'), plants.process) as process,
    plants.counted_in,
    plants.is_placed,
    plants.capacity_t,
    -- Where the nation made none, the plant made none.
    coalesce(plants.production_t, if(nation.amount_t = 0 or idle_years.year is not null, 0, null)) as production_t,
    -- Plants that name no route share the rest of the nation's routes.
    case
        when plants.route <> '' then (plants.route = 'imperial-smelting')::double
        when nation.amount_t > plants.named_t
            then least(greatest(nation.imperial_t - plants.named_imperial_t, 0) / (nation.amount_t - plants.named_t), 1)
        else 0
    end as imperial_share,
    plants.is_confidential,
    coalesce(
        plants.route = '' and nation.imperial_t > 0
        and (nation.is_confidential or nation.has_confidential_routes or plants.is_named_confidential),
        false
    ) as is_route_confidential,
    -- A plant holds a part of the national statistic, and shares its error. Without one, the plants of a process stand
    -- in for it together, so that listing a plant as two halves does not narrow the interval.
    coalesce(nation.activity_id, concat_ws(':', plants.nfr, 'plants', plants.year, plants.process)) as activity_id,
    coalesce(nation.activity_process, plants.process) as activity_process,
    coalesce(nation.activity_pct, settings.activity_pct) as activity_pct,
    coalesce(nation.activity_interval_basis, 'default') as activity_interval_basis,
    plants.basis not in ('given', 'missing') as is_production_assumed,
    if(plants.is_from_national, nation.filled_years, null) as filled_years,
    if(plants.route = '', nation.route_carried_years, null) as route_carried_years,
    plants.origin,
    plants.plant_origin
from plants
cross join settings
left join lead_production as nation on plants.year = nation.year and plants.counted_in = nation.process
left join idle_years on plants.year = idle_years.year and plants.nfr = idle_years.nfr
