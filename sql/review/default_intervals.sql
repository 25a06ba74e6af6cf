-- One row per category, process and pollutant: the default factor per tonne, with its published 95 % interval.
-- The interval is null where the Guidebook gives none: one that we assumed is no ground for a warning.
with printed as (
    -- One row per factor of a default technology.
    select
        nfr,
        process,
        pollutant,
        is_share_of_pm25,
        factor_g_per_t,
        lower_g_per_t,
        upper_g_per_t,
        citation
    from guidebook_factors
    where is_default
)

select * exclude (is_share_of_pm25) from printed
where not is_share_of_pm25
union all
-- BC takes the product of the bounds of its share and of PM2.5. With the share's bounds alone, a PM2.5 factor that is
-- inside its own interval would put BC outside, although the share is the Guidebook's.
select
    nfr,
    process,
    shares.pollutant,
    shares.factor_g_per_t * pm25.factor_g_per_t as factor_g_per_t,
    shares.lower_g_per_t * pm25.lower_g_per_t as lower_g_per_t,
    shares.upper_g_per_t * pm25.upper_g_per_t as upper_g_per_t,
    shares.citation
from printed as shares
inner join printed as pm25 using (nfr, process)
where shares.is_share_of_pm25 and pm25.pollutant = 'PM2.5'
