-- One row per figure that follows the compiler's estimate of another pollutant: PAH4 that is the sum of its parts, and
-- BC that is a share of PM2.5. A figure with a value of its own follows nothing.
with independent as (
    -- One row per figure that has an estimate, a report or a factor per tonne of its own.
    select
        year,
        nfr,
        pollutant
    from computed_terms
    where pollutant = of_pollutant and emission_g is not null and kind <> 'covered'
    union
    select
        year,
        nfr,
        pollutant
    from estimates
    where covers <> 'extra' or pollutant = 'PAH4'
),

stated as (
    -- One row per figure with an estimate that no key displaces.
    select
        year,
        nfr,
        pollutant as of_pollutant,
        bool_or(covers <> 'extra') as is_replacing
    from estimates
    semi join reported_years using (year)
    anti join set_keys using (year, nfr, pollutant)
    group by year, nfr, pollutant
),

computed_shares as (
    -- One row per year and category whose production has a share for BC: the mean share, and the largest term's id.
    select
        year,
        nfr,
        coalesce(
            sum(emission_g order by emission_g) filter (where pollutant = 'BC')
            / nullif(sum(emission_g order by emission_g) filter (where pollutant = 'PM2.5'), 0),
            max(pm25_share)
        ) as mean_share,
        arg_max(pm25_share_id, (coalesce(emission_g, 0), pm25_share_id)) as share_id
    from computed_terms
    where of_pollutant = 'PM2.5'
    group by year, nfr
    having share_id is not null
),

own_shares as (
    -- One row per year and category for whose total the compiler gives a share, which needs no production.
    select
        year,
        nfr,
        arg_max(factor_g_per_t, precedence) as mean_share,
        arg_max(factor_id, precedence) as share_id
    from country_factors
    where is_share_of_pm25 and process in ('', 'total') and technology = '' and facility_id = ''
    group by year, nfr
),

followers as (
    -- One row per figure and pollutant that it would follow. An extra source of PM2.5 has no known share of BC.
    select
        stated.*,
        'PAH4' as pollutant
    from stated
    inner join pollutants on stated.of_pollutant = pollutants.pollutant
    where pollutants.kind = 'pah'
    union all by name
    select
        stated.*,
        'BC' as pollutant,
        coalesce(computed_shares.mean_share, own_shares.mean_share) as pm25_share,
        coalesce(computed_shares.share_id, own_shares.share_id) as pm25_share_id
    from stated
    left join computed_shares using (year, nfr)
    left join own_shares using (year, nfr)
    where stated.of_pollutant = 'PM2.5' and stated.is_replacing and pm25_share is not null
)

select followers.*
from followers
anti join independent using (year, nfr, pollutant)
