-- One row per year, technology of the total and pollutant that has a factor per tonne, with PAH4 tied to its parts.
with of_total as (
    -- One row per factor. Each technology stands in for a parcel.
    select
        dense_rank() over (order by year, nfr, technology, abatement) as parcel,
        year,
        nfr,
        technology,
        abatement,
        technology_mix.share,
        effective_factors.pollutant,
        effective_factors.factor_g_per_t as amount,
        if(effective_factors.is_own_factor, 'own', 'default') as source
    from technology_mix
    inner join effective_factors using (year, nfr, process, technology, abatement)
    where process = 'total' and effective_factors.facility_id = '' and not effective_factors.is_share_of_pm25
),

pahs as (
    -- The rows of PAH4 and its parts.
    select of_total.*
    from of_total
    inner join pollutants using (pollutant)
    where pollutants.is_pah
),

mixes as (
    -- One row per year and technology.
    select distinct * exclude (pollutant, amount, source) from of_total
)

select
    mixes.* exclude (parcel),
    pollutant,
    coalesce(tied.amount, of_total.amount) as factor_g_per_t,
    coalesce(tied.is_sum, false) as is_pah_sum
from of_total
full join pah_ties(pahs) as tied using (parcel, pollutant)
inner join mixes using (parcel)
