-- One row per parcel and pollutant: the factor that it has without any report (equations 1 and 2). That is the plant's
-- own factor, else that of its own technology, else the national one, else none.
with options as (
    -- One row per year, technology and pollutant that has a factor.
    select
        year,
        nfr,
        process,
        technology,
        abatement,
        facility_id,
        pollutant,
        factor_g_per_t,
        is_share_of_pm25,
        names_process,
        is_own_factor
    from effective_factors
),

chosen as (
    -- One row per parcel and pollutant.
    select
        parcels.parcel,
        parcels.year,
        parcels.nfr,
        pollutants.pollutant,
        pollutants.is_pah,
        of_plant.pollutant is not null as is_plant_factor,
        parcels.has_own_technology and coalesce(of_technology.pollutant, technology_key.pollutant) is not null
            as is_own_technology,
        is_plant_factor or is_own_technology as is_of_plant,
        if(is_of_plant, parcels.plant_process, parcels.process) as factor_process,
        if(is_of_plant, parcels.plant_technology, parcels.technology) as factor_technology,
        if(is_of_plant, parcels.plant_abatement, parcels.abatement) as factor_abatement,
        if(is_plant_factor, parcels.facility_id, '') as factor_facility_id,
        case when is_plant_factor then of_plant when is_own_technology then of_technology else of_nation end as factor,
        if(is_of_plant, technology_key.pollutant, national_key.pollutant) is not null as is_not_applicable,
        -- The compiler's own processes are added at Tier 1 too, and do not raise that tier.
        if(processes.is_own, categories.tier, 3) as highest_tier,
        categories.process_tier
    from parcels
    inner join categories using (nfr)
    inner join processes using (nfr, process)
    cross join pollutants
    left join options as of_nation
        on
            parcels.year = of_nation.year and parcels.nfr = of_nation.nfr and parcels.process = of_nation.process
            and parcels.technology = of_nation.technology and parcels.abatement = of_nation.abatement
            and pollutants.pollutant = of_nation.pollutant and of_nation.facility_id = ''
    left join options as of_technology
        on
            parcels.year = of_technology.year and parcels.nfr = of_technology.nfr
            and parcels.plant_process = of_technology.process and parcels.plant_technology = of_technology.technology
            and parcels.plant_abatement = of_technology.abatement and pollutants.pollutant = of_technology.pollutant
            and of_technology.facility_id = ''
    left join options as of_plant
        on
            parcels.year = of_plant.year and parcels.nfr = of_plant.nfr and parcels.plant_process = of_plant.process
            and parcels.plant_technology = of_plant.technology and parcels.plant_abatement = of_plant.abatement
            and pollutants.pollutant = of_plant.pollutant and parcels.facility_id = of_plant.facility_id
            and of_plant.facility_id <> ''
    left join not_applicable as national_key
        on
            parcels.nfr = national_key.nfr and parcels.process = national_key.process
            and parcels.technology = national_key.technology and pollutants.pollutant = national_key.pollutant
    left join not_applicable as technology_key
        on
            parcels.nfr = technology_key.nfr and parcels.plant_process = technology_key.process
            and parcels.plant_technology = technology_key.technology and pollutants.pollutant = technology_key.pollutant
),

pahs as (
    -- One row per parcel and factor of PAH4 or of a part of it. One that the compiler gave a key is not a number.
    select
        chosen.parcel,
        pollutant,
        chosen.factor.factor_g_per_t as amount,
        if(chosen.factor.is_own_factor, 'own', 'default') as source
    from chosen
    anti join set_keys using (year, nfr, pollutant)
    where chosen.is_pah and amount is not null
),

tied as (
    -- One row per parcel and pollutant. `untied_g_per_t` is the factor before PAH4 and its parts were tied.
    select
        chosen.* exclude (year, nfr, is_pah, factor, highest_tier, process_tier),
        if(chosen.factor.is_share_of_pm25, null, chosen.factor.factor_g_per_t) as untied_g_per_t,
        coalesce(ties.amount, untied_g_per_t) as factor_g_per_t,
        if(chosen.factor.is_share_of_pm25, chosen.factor.factor_g_per_t, null) as pm25_share,
        coalesce(ties.is_sum, false) as is_pah_sum,
        differs(ties.scale, 1) as is_scaled_to_pah4,
        coalesce(chosen.factor.is_own_factor, false) as is_own_factor,
        case
            when chosen.factor_process = 'total' then 1
            else least(if(chosen.factor.names_process, 2, chosen.process_tier), chosen.highest_tier)
        end as tier
    from chosen
    left join pah_ties(pahs) as ties using (parcel, pollutant)
)

select
    *,
    coalesce(factor_g_per_t, pm25_share * max(factor_g_per_t) filter (where pollutant = 'PM2.5') over same_parcel)
        as estimate_g_per_t
from tied
window same_parcel as (partition by parcel)
