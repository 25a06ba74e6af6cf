-- One row per term of a figure, with all that explains it and all that its uncertainty needs.
with capped as (
    select
        year,
        nfr,
        pollutant,
        process,
        technology,
        abatement,
        sum(activity_t) as activity_t
    from estimates
    where is_capped and tier < 3
    group by all
),

-- Below Tier 3 a plant has a term of its own only where it is capped.
kept as (
    select
        e.* replace (
            if(
                e.facility_id = '' and capped.activity_t is not null,
                greatest(without_noise(e.activity_t - capped.activity_t, e.activity_t), 0),
                e.activity_t
            ) as activity_t,
            e.factor_g_per_t * if(e.is_capped, e.threshold_g / e.plant_estimate_g, 1) as factor_g_per_t
        )
    from estimates as e
    left join capped using (year, nfr, pollutant, process, technology, abatement)
    where e.facility_id = '' or e.tier = 3 or e.is_capped
)

select
    t.year,
    t.nfr,
    t.pollutant,
    case
        when na.pollutant is not null and t.factor_g_per_t is null then 'not-applicable'
        when t.factor_g_per_t is null then 'not-estimated'
        when t.is_capped then 'capped'
        when t.tier = 3 then 'remainder'
        else 'estimate'
    end as kind,
    t.process,
    t.technology,
    t.abatement,
    t.facility_id,
    t.share,
    t.activity_t,
    t.factor_g_per_t,
    t.activity_t * t.factor_g_per_t as emission_g,
    if(t.factor_g_per_t is null, null, t.tier) as tier,
    t.remainder_method,
    t.splice_ratio,
    f.unabated_g_per_t,
    coalesce(f.efficiency, '') as efficiency,
    if(t.remainder_method = 'implied', 'PS', coalesce(f.factor_type, '')) as factor_type,
    coalesce(f.factor_printed, '') as factor_printed,
    coalesce(f.factor_source, '') as factor_source,
    coalesce(t.activity_basis, strata.activity_basis) as activity_basis,
    if(t.is_capped, printf('capped at the threshold of %.12g kg', t.threshold_g / 1e3), '') as remark,
    coalesce(t.activity_origin, strata.activity_origin) as activity_origin,
    t.technology_origin,
    coalesce(f.factor_origin, '') as factor_origin,
    '' as report_origin,
    strata.activity_pct,
    if(t.remainder_method = 'implied', concat_ws(':', t.nfr, 'implied', t.year, t.pollutant), f.factor_id) as factor_id,
    coalesce(f.factor_lower_ratio, 1 - settings.factor_lower_pct / 100) as lower_ratio,
    coalesce(f.factor_upper_ratio, 1 + settings.factor_upper_pct / 100) as upper_ratio,
    f.coarse_share,
    f.medium_share
from kept as t
inner join strata using (year, nfr, process)
cross join settings
left join effective_factors as f
    on
        t.year = f.year and t.nfr = f.nfr and t.factor_process = f.process and t.technology = f.technology
        and t.abatement = f.abatement and t.pollutant = f.pollutant
left join not_applicable as na
    on t.nfr = na.nfr and t.process = na.process and t.technology = na.technology and t.pollutant = na.pollutant
where t.activity_t > 0
union all by name
select
    r.year,
    r.nfr,
    r.pollutant,
    'report' as kind,
    r.process,
    r.facility_id,
    r.share,
    r.production_t as activity_t,
    r.amount_g as emission_g,
    3 as tier,
    'PS' as factor_type,
    r.activity_basis,
    r.remark,
    r.activity_origin,
    r.report_origin,
    0 as activity_pct,
    concat_ws(':', r.nfr, 'report', r.year, r.facility_id, r.pollutant) as factor_id,
    greatest(1 - settings.report_pct / 100, 0) as lower_ratio,
    1 + settings.report_pct / 100 as upper_ratio
from reports as r
cross join settings
where r.obstacle = ''
