-- The production that no report covers, in parts that each take one factor: the second half of equation 5.
with plants as (
    select
        pools.year,
        pools.nfr,
        pools.pollutant,
        pools.process,
        p.facility_id,
        p.process as own_process,
        if(own.factor_g_per_t is null, '', p.technology) as own_technology,
        p.abatement as own_abatement,
        p.basis as activity_basis,
        p.origin as activity_origin,
        p.plant_origin,
        -- The plants may exceed the nation by the tolerance; the remainder may not.
        p.production_t * least(
            pools.remainder_t
            / sum(p.production_t) over (partition by pools.year, pools.nfr, pools.pollutant, pools.process),
            1
        ) as activity_t
    from pool_coverage as pools
    inner join plant_years as p on pools.year = p.year and pools.nfr = p.nfr and pools.process = p.pool
    anti join reports as r
        on
            p.year = r.year and p.nfr = r.nfr and p.facility_id = r.facility_id and pools.pollutant = r.pollutant
            and r.obstacle = ''
    left join effective_factors as own
        on
            p.year = own.year and p.nfr = own.nfr and p.process = own.process and p.technology = own.technology
            and p.abatement = own.abatement and pools.pollutant = own.pollutant
    where pools.remainder_t > 0 and p.production_t > 0
),

rest as (
    select
        year,
        nfr,
        pollutant,
        process,
        '' as facility_id,
        '' as own_technology,
        without_noise(pools.remainder_t - coalesce(sum(plants.activity_t), 0), pools.national_t) as activity_t
    from pool_coverage as pools
    left join plants using (year, nfr, pollutant, process)
    group by year, nfr, pollutant, process, pools.remainder_t, pools.national_t
),

pieces as (
    select * from plants
    union all by name
    select * from rest
    where activity_t > 0
),

parts as (
    select
        p.* exclude (activity_t),
        p.activity_t * coalesce(mix.share, 1) as activity_t,
        coalesce(mix.share, 1) as share,
        coalesce(mix.process, p.own_process) as factor_process,
        coalesce(mix.technology, p.own_technology) as technology,
        coalesce(mix.abatement, p.own_abatement) as abatement,
        coalesce(mix.technology_origin, p.plant_origin) as technology_origin
    from pieces as p
    left join technology_mix as mix
        on p.year = mix.year and p.nfr = mix.nfr and p.process = mix.process and p.own_technology = ''
),

chosen as (
    select
        p.*,
        case
            when c.remainder = 'implied' and pools.implied_g_per_t is not null then 'implied'
            when
                c.remainder = 'tier1' and pools.coverage > 0.9 + 1e-12 and tier1.factor_g_per_t is not null
                -- A default for precious metals must not reach galvanising this way either.
                and (c.adds_up or tabled.process is not null)
                then 'tier1'
            when p.factor_process <> 'total' and f.factor_g_per_t is not null then 'technology'
            when pools.implied_g_per_t is not null then 'implied'
            else ''
        end as remainder_method,
        case remainder_method
            when 'implied' then pools.implied_g_per_t
            when 'tier1' then tier1.factor_g_per_t
            when 'technology' then f.factor_g_per_t
        end as chosen_g_per_t
    from parts as p
    inner join categories as c using (nfr)
    inner join pool_coverage as pools using (year, nfr, pollutant, process)
    left join guidebook_tables as tabled on p.nfr = tabled.nfr and p.process = tabled.process and tabled.is_default
    left join effective_factors as f
        on
            p.year = f.year and p.nfr = f.nfr and p.pollutant = f.pollutant and p.factor_process = f.process
            and p.technology = f.technology and p.abatement = f.abatement
    left join effective_factors as tier1
        on p.year = tier1.year and p.nfr = tier1.nfr and p.pollutant = tier1.pollutant and tier1.process = 'total'
)

select
    year,
    nfr,
    pollutant,
    process,
    facility_id,
    remainder_method,
    case remainder_method when 'technology' then factor_process when 'tier1' then 'total' end as factor_process,
    if(remainder_method = 'technology', technology, '') as technology,
    if(remainder_method = 'technology', abatement, '') as abatement,
    if(remainder_method = 'technology', technology_origin, '') as technology_origin,
    activity_basis,
    activity_origin,
    chosen_g_per_t as factor_g_per_t,
    sum(share) as share,
    sum(activity_t) as activity_t
from chosen
group by all
