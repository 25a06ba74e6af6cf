-- One row per year, category, plant that reports PM10, and TSP or PM2.5: the ratio of its factors for the two.
with plant_mix as (
    -- One row per process and technology of the plant. It has those of its own process, even within an unsplit total.
    select
        parts.year,
        parts.nfr,
        parts.facility_id,
        mix.process,
        mix.technology,
        mix.abatement,
        if(parts.has_own_technology, parts.own_technology, null) as own_technology,
        parts.own_abatement,
        mix.share * as_weight(coalesce(parts.production_t, national_amounts.national_t)) as weight_t
    from plant_parts as parts
    left join national_amounts using (year, nfr, process)
    inner join shares_left as mix
        on
            parts.year = mix.year and parts.nfr = mix.nfr
            and mix.process = if(
                parts.plant_process = 'total' and not parts.has_own_technology, parts.process, parts.plant_process
            )
    semi join routed_releases as routed
        on parts.year = routed.year and parts.facility_id = routed.facility_id and routed.pollutant = 'PM10'
),

dust as (
    -- One row per plant, process, technology and size: the factor of the plant's own technology, else the national one.
    select
        plant_mix.*,
        sizes.pollutant,
        coalesce(own.factor_g_per_t, national.factor_g_per_t) as factor_g_per_t,
        coalesce(own.factor_origin, national.factor_origin) as factor_origin
    from plant_mix
    cross join (values ('TSP'), ('PM10'), ('PM2.5')) as sizes (pollutant)
    left join effective_factors as national using (year, nfr, process, technology, abatement, pollutant)
    left join effective_factors as own
        on
            plant_mix.year = own.year and plant_mix.nfr = own.nfr and plant_mix.process = own.process
            and plant_mix.own_technology = own.technology and plant_mix.own_abatement = own.abatement
            and sizes.pollutant = own.pollutant
    where coalesce(own.factor_g_per_t, national.factor_g_per_t) is not null
)

select
    year,
    nfr,
    facility_id,
    other.pollutant,
    sum(weight_t * other.factor_g_per_t order by process, technology, abatement)
    / nullif(sum(weight_t * pm10.factor_g_per_t order by process, technology, abatement), 0) as ratio,
    joined(of_both(pm10.factor_origin, other.factor_origin), '; ') as factor_origin
from dust as pm10
inner join dust as other using (year, nfr, facility_id, process, technology, abatement, weight_t)
where pm10.pollutant = 'PM10' and other.pollutant in ('TSP', 'PM2.5')
group by all
having ratio is not null
