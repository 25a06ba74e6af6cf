-- One row per figure that has defaults: what they would give on the production that the figure estimates.
with left_out as (
    -- One row per figure and process: its production without a factor. PAH4 holds it once for each PAH.
    select
        year,
        nfr,
        pollutant,
        process,
        sum(activity_t order by term) as activity_t
    from contributions
    where kind in ('not-estimated', 'not-applicable') and component = pollutant
    group by all
),

by_process as (
    -- One row per figure and process that has a default.
    select
        year,
        nfr,
        default_intervals.pollutant,
        process,
        produced.is_in_total,
        without_noise(produced.activity_t - coalesce(left_out.activity_t, 0), produced.activity_t) as estimated_t,
        default_intervals.factor_g_per_t,
        default_intervals.lower_g_per_t,
        default_intervals.upper_g_per_t,
        default_intervals.citation
    from reviewed_activity as produced
    inner join default_intervals using (nfr, process)
    left join left_out using (year, nfr, pollutant, process)
)

select
    year,
    nfr,
    pollutant,
    list(process) as processes,
    bool_and(is_in_total) as is_all_in_total,
    sum(estimated_t order by process) as estimated_t,
    sum(estimated_t * factor_g_per_t order by process) as default_g,
    -- The mix has an interval only where each of its processes has one.
    if(count(lower_g_per_t) = count(*), sum(estimated_t * lower_g_per_t order by process), null) as lower_g,
    if(count(upper_g_per_t) = count(*), sum(estimated_t * upper_g_per_t order by process), null) as upper_g,
    joined(citation, '; ') as default_source
from by_process
where estimated_t > 0
group by year, nfr, pollutant
