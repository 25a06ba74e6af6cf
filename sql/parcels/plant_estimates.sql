-- One row per year, category, plant with releases and pollutant that it has a factor for: its estimate, summed over its
-- processes. `weighted_g` serves for ratios, and is there even where the plant's production is not known.
select
    parcels.year,
    parcels.nfr,
    parcels.facility_id,
    chosen.pollutant,
    sum(parcels.weight_t * chosen.estimate_g_per_t order by parcel) as weighted_g,
    bool_or(not parcels.is_national and parcels.place <> 'outside') as lacks_production,
    sum(parcels.activity_t * chosen.estimate_g_per_t order by parcel) filter (where parcels.is_national) as estimate_g,
    joined(effective_factors.factor_origin, '; ') as factor_origin
from parcels
semi join site_releases using (year, facility_id)
inner join parcel_factors as chosen using (parcel)
left join effective_factors
    on
        parcels.year = effective_factors.year and parcels.nfr = effective_factors.nfr
        and chosen.factor_process = effective_factors.process
        and chosen.factor_technology = effective_factors.technology
        and chosen.factor_abatement = effective_factors.abatement
        and chosen.factor_facility_id = effective_factors.facility_id and chosen.pollutant = effective_factors.pollutant
where chosen.estimate_g_per_t is not null
group by parcels.year, parcels.nfr, parcels.facility_id, chosen.pollutant
