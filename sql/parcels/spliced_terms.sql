-- One row per parcel and pollutant, with the years without Tier 3 carried to its level (splice = "overlap").
with spliced_years as (
    -- One row per year, pollutant and process that is spliced. A ratio needs a lower tier in this year too.
    select
        years.year,
        splices.* replace (if(years.lower_tier_g is null, null, splices.splice_ratio) as splice_ratio)
    from tier_3_years as years
    inner join splices using (nfr, pollutant, process)
    where not years.is_tier_3
),

matched as (
    -- One row per parcel and pollutant, with its splice. A parcel without a factor stays without one beside a ratio.
    select
        term.*,
        if(
            term.report_g is null and term.pm25_share is null and not term.is_combustion
            and (term.factor_g_per_t is not null or spliced.splice_ratio is null),
            spliced,
            null
        ) as splice,
        splice['year'] is not null as is_spliced
    from parcel_terms as term
    left join spliced_years as spliced using (year, nfr, pollutant, process)
)

select
    * exclude (lower_tier_g, splice) replace (
        if(is_spliced, coalesce(factor_g_per_t * splice.splice_ratio, splice.mean_g_per_t), factor_g_per_t)
            as factor_g_per_t,
        -- What is included elsewhere in every year of the overlap is included there in the other years too.
        if(splice.is_all_elsewhere, 'covered', kind) as kind,
        if(splice.is_all_elsewhere, 0, report_g) as report_g,
        if(splice.is_all_elsewhere, splice.sent_to, sent_to) as sent_to,
        is_inferred or is_spliced as is_inferred,
        concat_ws('; ', nullif(remark, ''), 'spliced to ' || nullif(splice.overlap_years, '')) as remark,
        assuming(assumptions, 'spliced', is_spliced) as assumptions
    ),
    splice.splice_ratio,
    if(splice.splice_ratio is null, splice.factor_spread, splice.ratio_spread) as splice_spread,
    coalesce(splice.is_confidential, false) as has_confidential_splice
from matched
