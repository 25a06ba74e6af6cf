-- Every activity × factor, at any tier, with each silent plant's part on its own and beside its threshold.
with lower_terms as (
    select
        lower_tier.* replace (lower_tier.factor_g_per_t * coalesce(splices.splice_ratio, 1) as factor_g_per_t),
        splices.splice_ratio,
        '' as remainder_method
    from lower_tier
    anti join pool_coverage using (year, nfr, pollutant)
    left join splices using (nfr, pollutant)
),

plant_terms as (
    select
        t.* replace (p.production_t * t.share as activity_t),
        p.facility_id,
        p.basis as activity_basis,
        p.origin as activity_origin
    from lower_terms as t
    inner join plant_years as p on t.year = p.year and t.nfr = p.nfr and t.process in (p.pool, 'total')
    semi join silent_plants as s on p.year = s.year and p.facility_id = s.facility_id and t.pollutant = s.pollutant
    where p.production_t > 0 and p.pool is not null and t.factor_g_per_t is not null
),

parts as (
    select
        *,
        '' as facility_id
    from lower_terms
    union all by name
    select * from plant_terms
    union all by name
    select
        *,
        3 as tier
    from remainders
)

select
    parts.*,
    s.threshold_g,
    sum(parts.activity_t * parts.factor_g_per_t) over (partition by year, facility_id, pollutant) as plant_estimate_g,
    coalesce(plant_estimate_g > s.threshold_g * (1 + 1e-12), false) as is_above_threshold,
    is_above_threshold and categories.cap_at_threshold as is_capped
from parts
inner join categories using (nfr)
left join silent_plants as s using (year, facility_id, pollutant)
