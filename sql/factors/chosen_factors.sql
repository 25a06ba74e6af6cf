-- One row per year, process, technology, abatement and pollutant: the factor that outranks the others, unabated.
-- A plant has further rows, with its facility_id, for the factors that are its alone.
with in_use as (
    -- One row per year and technology that the nation or a plant has.
    select
        year,
        nfr,
        process,
        technology,
        abatement
    from technology_mix
    union
    select
        year,
        nfr,
        process,
        technology,
        abatement
    from plant_years
    semi join reported_years using (year)
    where has_own_technology
),

needed as (
    -- The same rows, and one for each technology of a plant that has factors of its own.
    select
        *,
        '' as facility_id,
        process as counted_in,
        false as is_only_process
    from in_use
    union all by name
    select distinct
        year,
        nfr,
        plant_process as process,
        plant_technology as technology,
        plant_abatement as abatement,
        facility_id,
        parcels.process as counted_in,
        count(distinct plant_process) over (partition by year, nfr, facility_id) = 1 as is_only_process
    from parcels
    inner join categories using (nfr)
    semi join factors using (nfr, facility_id)
    where facility_id <> '' and categories.tier > 1
),

candidates as (
    -- One row per factor that applies to each of them.
    select
        needed.*,
        own.pollutant,
        own.factor_g_per_t,
        own.lower_g_per_t,
        own.upper_g_per_t,
        own.is_share_of_pm25,
        own.factor_id,
        own.factor_type,
        true as is_own_factor,
        own.facility_id as for_facility_id,
        own.source as factor_source,
        own.origin as factor_origin,
        '' as factor_printed,
        '' as factor_table,
        own.technology = '' as is_final,
        own.process not in ('', 'total') as names_process,
        own.precedence
    from needed
    inner join processes using (nfr, process)
    inner join country_factors as own using (year, nfr)
    where
        own.pollutant <> 'CO2' and own.technology in ('', needed.technology)
        and own.facility_id in ('', needed.facility_id)
        and case
            -- A factor per tonne of steel says nothing about sinter, unless it is that of a plant that only sinters.
            when own.process = '' then processes.is_in_total or (own.facility_id <> '' and needed.is_only_process)
            else own.process = needed.process or (own.facility_id <> '' and own.process = needed.counted_in)
        end
    union all by name
    select
        needed.*,
        printed.pollutant,
        printed.factor_g_per_t,
        printed.lower_g_per_t,
        printed.upper_g_per_t,
        printed.is_share_of_pm25,
        printed.factor_id,
        'D' as factor_type,
        false as is_own_factor,
        '' as for_facility_id,
        printed.citation as factor_source,
        printed.citation as factor_origin,
        printed.printed as factor_printed,
        printed.factor_table,
        false as is_final,
        false as names_process,
        -1 as precedence
    from needed
    inner join guidebook_factors as printed using (nfr, process, technology)
),

dust as (
    -- One row per year and technology, with the factors that divide its dust into size classes for abatement. A final
    -- factor is left out here, because it is already abated.
    select
        year,
        nfr,
        process,
        technology,
        abatement,
        facility_id,
        arg_max(factor_g_per_t, precedence) filter (where pollutant = 'PM10') as pm10_g_per_t,
        arg_max(factor_g_per_t, precedence) filter (where pollutant = 'PM2.5') as pm25_g_per_t
    from candidates
    where not is_final
    group by all
)

select
    candidates.* exclude (counted_in, is_only_process, for_facility_id),
    dust.pm10_g_per_t,
    dust.pm25_g_per_t
from candidates
left join dust using (year, nfr, process, technology, abatement, facility_id)
where candidates.for_facility_id = facility_id
qualify
    row_number() over (
        partition by year, nfr, process, technology, abatement, facility_id, pollutant
        order by candidates.precedence desc, candidates.factor_id asc
    ) = 1
