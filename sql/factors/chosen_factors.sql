-- One row per year, process, technology, abatement and pollutant: the factor that outranks the others, unabated.
with needed as (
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
        'CS' as factor_type,
        own.source as factor_source,
        own.origin as factor_origin,
        '' as factor_printed,
        own.technology = '' as is_final,
        own.process not in ('', 'total') as names_process,
        own.precedence
    from needed
    inner join country_factors as own using (year, nfr)
    where own.process in ('', needed.process) and own.technology in ('', needed.technology) and own.pollutant <> 'CO2'
    union all
    select
        needed.*,
        printed.pollutant,
        printed.factor_g_per_t,
        printed.lower_g_per_t,
        printed.upper_g_per_t,
        printed.is_share_of_pm25,
        printed.factor_id,
        'D' as factor_type,
        printed.citation as factor_source,
        printed.citation as factor_origin,
        printed.printed as factor_printed,
        false as is_final,
        false as names_process,
        -1 as precedence
    from needed
    inner join guidebook_factors as printed using (nfr, process, technology)
),

dust as (
    -- One row per year and technology. Its size classes are its own, even where a final factor replaces one of them.
    select
        year,
        nfr,
        process,
        technology,
        abatement,
        arg_max(factor_g_per_t, precedence) filter (where pollutant = 'PM10') as pm10_g_per_t,
        arg_max(factor_g_per_t, precedence) filter (where pollutant = 'PM2.5') as pm25_g_per_t
    from candidates
    where not is_final
    group by all
)

select
    candidates.*,
    dust.pm10_g_per_t,
    dust.pm25_g_per_t
from candidates
left join dust using (year, nfr, process, technology, abatement)
qualify
    row_number() over (partition by year, nfr, process, technology, abatement, pollutant order by precedence desc) = 1
