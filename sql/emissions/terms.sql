-- One row per term of a figure: the computed ones, but for those that an estimate replaces, and the compiler's
-- estimates.
with replaced as (
    -- One row per figure with an estimate of all of it or of the rest.
    select
        year,
        nfr,
        pollutant
    from estimates
    where covers <> 'extra'
),

all_terms as (
    -- One row per term.
    select computed_terms.*
    from computed_terms
    anti join replaced using (year, nfr, pollutant)
    anti join following_figures as follower
        on
            computed_terms.year = follower.year and computed_terms.nfr = follower.nfr
            and computed_terms.pollutant = follower.pollutant and follower.is_replacing
            and (computed_terms.of_pollutant = follower.of_pollutant or computed_terms.emission_g is null)
    union all by name
    select * from stated_terms
    union all by name
    select
        stated.* replace (
            follower.pollutant as pollutant,
            if(follower.pollutant = 'BC', 'BC', stated.component) as component,
            stated.emission_g * coalesce(follower.pm25_share, 1) as emission_g
        ),
        follower.pm25_share,
        follower.pm25_share_id
    from stated_terms as stated
    inner join following_figures as follower using (year, nfr, of_pollutant)
    where follower.pollutant = 'PAH4' or stated.covers <> 'extra'
),

pm25_shares as (
    -- One row per year and factor that is a share of PM2.5.
    select distinct
        year,
        factor_id as pm25_share_id,
        factor_origin as pm25_share_origin,
        factor_type as pm25_share_type,
        factor_table as pm25_share_table,
        is_own_factor as is_own_share,
        lower_ratio as pm25_share_lower_ratio,
        upper_ratio as pm25_share_upper_ratio,
        interval_basis as pm25_share_interval_basis
    from effective_factors
    where is_share_of_pm25
)

select
    all_terms.* exclude (is_national_confidential) replace (
        coalesce(all_terms.is_spliced, false) as is_spliced,
        coalesce(all_terms.is_own_factor, false) as is_own_factor,
        coalesce(pm25_shares.pm25_share_table, all_terms.factor_table) as factor_table,
        -- Beside a confidential part, the other parts would give it away by difference.
        coalesce(all_terms.is_national_confidential, false)
        or bool_or(all_terms.is_confidential or coalesce(all_terms.tier = 3 and is_national_confidential, false))
            over figure as is_confidential
    ),
    pm25_shares.* exclude (year, pm25_share_id, pm25_share_table) replace (
        coalesce(pm25_shares.is_own_share, false) as is_own_share
    )
from all_terms
left join pm25_shares using (year, pm25_share_id)
window figure as (partition by year, all_terms.nfr, all_terms.pollutant)
