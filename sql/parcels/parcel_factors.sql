-- One row per parcel and pollutant: the factor that it has without any report (equations 1 and 2). That is the factor
-- of the plant's own technology, else the national one, else none.
with options as (
    -- One row per year, technology and pollutant that has a factor.
    select
        year,
        nfr,
        process,
        technology,
        abatement,
        pollutant,
        factor_g_per_t,
        is_share_of_pm25,
        names_process,
        factor_type
    from effective_factors
),

chosen as (
    -- One row per parcel and pollutant.
    select
        parcels.parcel,
        parcels.year,
        parcels.nfr,
        pollutants.pollutant,
        pollutants.kind = 'pah' as is_pah,
        own.pollutant is not null or own_key.pollutant is not null as is_own,
        if(is_own, parcels.plant_process, parcels.process) as factor_process,
        if(is_own, own, national) as factor,
        if(is_own, own_key.pollutant, national_key.pollutant) is not null as is_not_applicable
    from parcels
    cross join pollutants
    left join options as national using (year, nfr, process, technology, abatement, pollutant)
    left join not_applicable as national_key using (nfr, process, technology, pollutant)
    left join options as own
        on
            parcels.year = own.year and parcels.nfr = own.nfr and parcels.plant_process = own.process
            and parcels.own_technology = own.technology and parcels.own_abatement = own.abatement
            and pollutants.pollutant = own.pollutant and parcels.has_own_technology
    left join not_applicable as own_key
        on
            parcels.nfr = own_key.nfr and parcels.plant_process = own_key.process
            and parcels.own_technology = own_key.technology and pollutants.pollutant = own_key.pollutant
            and parcels.has_own_technology
),

pah_sums as (
    -- One row per parcel that has a factor for any of the four PAHs.
    select
        parcel,
        'PAH4' as pollutant,
        sum(chosen.factor.factor_g_per_t order by chosen.pollutant) as factor_g_per_t
    from chosen
    anti join set_keys using (year, nfr, pollutant)
    where chosen.is_pah and chosen.factor.factor_g_per_t is not null
    group by parcel
)

select
    parcel,
    pollutant,
    if(chosen.factor.is_share_of_pm25, null, coalesce(pah_sums.factor_g_per_t, chosen.factor.factor_g_per_t))
        as factor_g_per_t,
    if(chosen.factor.is_share_of_pm25, chosen.factor.factor_g_per_t, null) as pm25_share,
    pah_sums.parcel is not null as is_pah_sum,
    chosen.is_own,
    chosen.is_not_applicable,
    chosen.factor_process,
    chosen.factor.factor_type,
    case
        when chosen.factor_process = 'total' then 1
        when chosen.factor.names_process then 2
        else categories.process_tier
    end as tier
from chosen
inner join categories using (nfr)
left join pah_sums using (parcel, pollutant)
