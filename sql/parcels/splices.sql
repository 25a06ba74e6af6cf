-- One row per category, pollutant and process with an overlap: the mean, over its years, of Tier 3 over the lower tier,
-- and of the Tier 3 factor. Each spread is the half-width of a 95 % interval, as a share of the mean.
select
    nfr,
    pollutant,
    process,
    avg(ratio order by year) as splice_ratio,
    avg(factor_g_per_t order by year) as mean_g_per_t,
    1.96 * stddev_samp(ratio order by year) / nullif(splice_ratio, 0) as ratio_spread,
    1.96 * stddev_samp(factor_g_per_t order by year) / nullif(mean_g_per_t, 0) as factor_spread,
    bool_and(splice_ratios.is_elsewhere) as is_all_elsewhere,
    min(sent_to) as sent_to,
    joined(if(is_elsewhere, '', year::varchar), ', ') as overlap_years,
    bool_or(is_confidential) as is_confidential
from splice_ratios
group by nfr, pollutant, process
