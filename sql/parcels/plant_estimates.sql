-- One row per year, category, plant with releases and pollutant that it has a factor for: its estimate, summed over its
-- processes. `weighted_g` serves for ratios, and is there even where the plant's production is not known.
with running as (
    -- One row per parcel of such a plant. A process that the plant did not run is left out, unless it ran none.
    select parcels.*
    from parcels
    semi join site_releases using (year, facility_id)
    window same_plant as (partition by year, nfr, facility_id)
    qualify coalesce(activity_t > 0, true) or not bool_or(coalesce(activity_t > 0, true)) over same_plant
)

select
    running.year,
    running.nfr,
    running.facility_id,
    chosen.pollutant,
    sum(running.weight_t * chosen.estimate_g_per_t order by parcel) as weighted_g,
    bool_or(not running.is_national and running.place <> 'outside') as lacks_production,
    sum(running.activity_t * chosen.estimate_g_per_t order by parcel) filter (where running.is_national) as estimate_g,
    joined(effective_factors.factor_origin, '; ') as factor_origin
from running
inner join parcel_factors as chosen using (parcel)
left join effective_factors
    on
        running.year = effective_factors.year and running.nfr = effective_factors.nfr
        and chosen.factor_process = effective_factors.process
        and chosen.factor_technology = effective_factors.technology
        and chosen.factor_abatement = effective_factors.abatement
        and chosen.factor_facility_id = effective_factors.facility_id and chosen.pollutant = effective_factors.pollutant
where chosen.estimate_g_per_t is not null
group by running.year, running.nfr, running.facility_id, chosen.pollutant
