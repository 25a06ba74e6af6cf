-- One row per spliced category and pollutant: the mean, over the Tier 3 years, of Tier 3 over the lower tier.
with remainder_by_plant as (
    select
        year,
        nfr,
        pollutant,
        facility_id,
        least(sum(r.activity_t * r.factor_g_per_t), max(if(categories.cap_at_threshold, s.threshold_g, null)))
            as amount_g
    from remainders as r
    inner join categories using (nfr)
    left join silent_plants as s using (year, facility_id, pollutant)
    where r.factor_g_per_t is not null
    group by year, nfr, pollutant, facility_id
),

tier3_terms as (
    select
        year,
        nfr,
        pollutant,
        amount_g
    from remainder_by_plant
    union all
    select
        year,
        nfr,
        pollutant,
        amount_g
    from reports
    where obstacle = ''
),

tier3 as (
    select
        year,
        nfr,
        pollutant,
        sum(amount_g) as amount_g
    from tier3_terms
    group by all
),

lower_figures as (
    select
        year,
        nfr,
        pollutant,
        sum(activity_t * factor_g_per_t) as amount_g
    from lower_tier
    group by all
)

select
    nfr,
    pollutant,
    avg(tier3.amount_g / lower_figures.amount_g order by year) as splice_ratio
from tier3
inner join lower_figures using (year, nfr, pollutant)
inner join categories using (nfr)
anti join set_keys using (year, nfr, pollutant)
where categories.splice = 'overlap' and lower_figures.amount_g > 0
group by all
