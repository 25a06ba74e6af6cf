-- One row per year, category, plant that reports PM10, and TSP or PM2.5: the ratio of its factors for the two.
with plant_mix as (
    -- One row per process and technology of the plant. It has those of its own process, even within an unsplit total.
    select
        parts.year,
        parts.nfr,
        parts.facility_id,
        mix.process,
        if(parts.has_own_technology, parts.own_technology, mix.technology) as technology,
        if(parts.has_own_technology, parts.own_abatement, mix.abatement) as abatement,
        mix.share * as_weight(coalesce(parts.production_t, pools.national_t)) as weight_t
    from plant_parts as parts
    left join pools using (year, nfr, process)
    inner join shares_left as mix
        on
            parts.year = mix.year and parts.nfr = mix.nfr
            and mix.process = if(
                parts.plant_process = 'total' and not parts.has_own_technology, parts.process, parts.plant_process
            )
    semi join routed_releases as routed
        on parts.year = routed.year and parts.facility_id = routed.facility_id and routed.pollutant = 'PM10'
)

select
    year,
    nfr,
    plant_mix.facility_id,
    other.pollutant,
    sum(plant_mix.weight_t * other.factor_g_per_t order by process, technology, abatement)
    / nullif(sum(plant_mix.weight_t * pm10.factor_g_per_t order by process, technology, abatement), 0) as ratio,
    joined(of_both(pm10.factor_origin, other.factor_origin), '; ') as factor_origin
from plant_mix
inner join effective_factors as pm10 using (year, nfr, process, technology, abatement)
inner join effective_factors as other using (year, nfr, process, technology, abatement)
where pm10.pollutant = 'PM10' and other.pollutant in ('TSP', 'PM2.5')
group by all
having ratio is not null
