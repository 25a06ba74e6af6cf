-- One row per category, process and pollutant: the default factor per tonne, with its 95 % interval.
with printed as (
    -- One row per factor of a default technology. One without an interval takes that of the settings.
    select
        nfr,
        process,
        pollutant,
        is_share_of_pm25,
        factor_g_per_t,
        coalesce(lower_g_per_t, factor_g_per_t * (1 - settings.factor_lower_pct / 100)) as lower_g_per_t,
        coalesce(upper_g_per_t, factor_g_per_t * (1 + settings.factor_upper_pct / 100)) as upper_g_per_t,
        citation
    from guidebook_factors
    cross join settings
    where is_default
)

select * exclude (is_share_of_pm25) from printed
where not is_share_of_pm25
union all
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
