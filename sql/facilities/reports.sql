-- One row per year, category, pollutant and reporting plant, and whether the report can enter equation 5.
with plants as (
    select
        year,
        nfr,
        facility_id,
        joined(coalesce(pool, process), '+') as process,
        if(bool_and(production_t is not null and is_placed), sum(production_t), null) as production_t,
        bool_and(pool is null and is_placed) as is_beside_national,
        bool_or(has_national) as has_national,
        joined(basis, '+') as activity_basis,
        joined(origin, '; ') as activity_origin,
        count(*) over (partition by year, nfr) as operating_plants
    from plant_years
    group by year, nfr, facility_id
),

reported as (
    select
        r.year,
        r.nfr,
        r.pollutant,
        r.facility_id,
        r.amount_g,
        r.share,
        r.remark,
        r.report_origin,
        false as is_derived
    from routed_releases as r
    inner join categories using (nfr)
),

plant_mix as (
    select
        p.year,
        p.nfr,
        p.facility_id,
        mix.process,
        if(p.technology = '', mix.technology, p.technology) as technology,
        if(p.technology = '', mix.abatement, p.abatement) as abatement,
        mix.share * coalesce(nullif(p.production_t, 0), 1) as weight
    from plant_years as p
    semi join
        reported
        on p.year = reported.year and p.facility_id = reported.facility_id and reported.pollutant = 'PM10'
    inner join technology_mix as mix
        on
            p.year = mix.year
            and p.nfr = mix.nfr
            and mix.process = if(p.process = 'total', coalesce(p.pool, 'total'), p.process)
),

dust_ratios as (
    select
        year,
        nfr,
        plant_mix.facility_id,
        other.pollutant,
        sum(plant_mix.weight * other.factor_g_per_t) / nullif(sum(plant_mix.weight * pm10.factor_g_per_t), 0) as ratio
    from plant_mix
    inner join effective_factors as pm10 using (year, nfr, process, technology, abatement)
    inner join effective_factors as other using (year, nfr, process, technology, abatement)
    where pm10.pollutant = 'PM10' and other.pollutant in ('TSP', 'PM2.5')
    group by all
),

with_dust as (
    select * from reported
    union all
    select
        pm10.year,
        pm10.nfr,
        dust_ratios.pollutant,
        pm10.facility_id,
        pm10.amount_g * dust_ratios.ratio as amount_g,
        pm10.share,
        printf('its PM10 × %.6g, the ratio of its factors', dust_ratios.ratio) as remark,
        pm10.report_origin,
        true as is_derived
    from reported as pm10
    inner join dust_ratios using (year, nfr, facility_id)
    anti join routed_releases as own
        on pm10.year = own.year and pm10.facility_id = own.facility_id and dust_ratios.pollutant = own.pollutant
    where pm10.pollutant = 'PM10' and dust_ratios.ratio is not null
),

judged as (
    select
        with_dust.*,
        plants.* exclude (year, nfr, facility_id),
        categories.tier,
        categories.facilities_complete,
        plants.operating_plants - count(plants.facility_id) over figure as silent_plants,
        count(plants.facility_id) over figure > count(plants.production_t) over figure as lacks_production
    from with_dust
    inner join categories using (nfr)
    left join plants using (year, nfr, facility_id)
    window figure as (partition by year, nfr, with_dust.pollutant)
)

select
    * exclude (tier, facilities_complete, lacks_production, is_beside_national),
    coalesce(facilities_complete and silent_plants = 0 and lacks_production, false) as covers_all,
    case
        when tier < 3 then 'tier'
        when operating_plants is null then 'not-operating'
        when facilities_complete and (silent_plants = 0 or not has_national or is_beside_national) then ''
        when not has_national then 'no-national'
        when production_t is null then 'no-production'
        else ''
    end as obstacle
from judged
