-- One row per year, process, technology, abatement and pollutant: the factor that outranks the others, unabated.
with needed as (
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
    where technology <> ''
),

candidates as (
    select
        needed.*,
        c.pollutant,
        c.factor_g_per_t,
        c.lower_g_per_t,
        c.upper_g_per_t,
        c.factor_id,
        'CS' as factor_type,
        c.source as factor_source,
        c.origin as factor_origin,
        '' as factor_printed,
        c.technology = '' as is_final,
        c.process not in ('', 'total') as names_process,
        c.precedence
    from needed
    inner join country_factors as c using (year, nfr)
    where c.process in ('', needed.process) and c.technology in ('', needed.technology) and c.pollutant <> 'CO2'
    union all
    select
        needed.*,
        g.pollutant,
        g.factor_g_per_t,
        g.lower_g_per_t,
        g.upper_g_per_t,
        g.factor_id,
        'D' as factor_type,
        g.citation as factor_source,
        g.citation as factor_origin,
        g.printed as factor_printed,
        false as is_final,
        false as names_process,
        -1 as precedence
    from needed
    inner join guidebook_factors as g using (nfr, process, technology)
),

-- The size classes come from the technology's own dust factors, even where a final factor replaces one of them.
dust as (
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
