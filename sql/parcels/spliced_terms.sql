-- One row per parcel and pollutant, with the years without Tier 3 carried to its level (splice = "overlap").
with spliced_years as (
    -- One row per year, pollutant and process that is spliced. A ratio needs a lower tier in this year too.
    select
        year,
        nfr,
        pollutant,
        process,
        if(years.lower_tier_g is null, null, splices.splice_ratio) as splice_ratio,
        splices.mean_g_per_t,
        splices.overlap_years,
        splices.is_confidential
    from tier_3_years as years
    inner join splices using (nfr, pollutant, process)
    where not years.is_tier_3
)

select
    terms.* exclude (lower_tier_g) replace (
        case
            when spliced.splice_ratio is not null then terms.factor_g_per_t * spliced.splice_ratio
            when spliced.year is not null and terms.pm25_share is null then spliced.mean_g_per_t
            else terms.factor_g_per_t
        end as factor_g_per_t
    ),
    terms.factor_g_per_t as unspliced_g_per_t,
    spliced.splice_ratio,
    spliced.overlap_years,
    coalesce(spliced.is_confidential, false) as has_confidential_splice
from parcel_terms as terms
left join spliced_years as spliced using (year, nfr, pollutant, process)
