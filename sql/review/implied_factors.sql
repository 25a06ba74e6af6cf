-- One row per figure with production: its implied factor, beside the Guidebook's default for that mix of processes.
with by_process as (
    select
        year,
        nfr,
        process,
        activity_t
    from reviewed_activity
    where activity_t > 0
),

left_out as (
    select
        year,
        nfr,
        pollutant,
        process,
        sum(activity_t) as activity_t
    from contributions
    where kind in ('not-estimated', 'not-applicable') and component = pollutant
    group by all
),

default_factors as (
    select * from guidebook_factors
    where is_default
),

defaults as (
    select
        year,
        nfr,
        e.pollutant,
        process,
        without_noise(p.activity_t - coalesce(left_out.activity_t, 0), p.activity_t) as estimated_t,
        g.factor_g_per_t,
        coalesce(g.lower_g_per_t, g.factor_g_per_t * (1 - settings.factor_lower_pct / 100)) as lower_g_per_t,
        coalesce(g.upper_g_per_t, g.factor_g_per_t * (1 + settings.factor_upper_pct / 100)) as upper_g_per_t,
        g.citation
    from emissions as e
    inner join by_process as p using (year, nfr)
    cross join settings
    left join left_out using (year, nfr, pollutant, process)
    left join default_factors as g using (nfr, process, pollutant)
    where e.value is not null
),

mixes as (
    select
        year,
        nfr,
        pollutant,
        list(process) filter (where factor_g_per_t is not null) as processes,
        sum(estimated_t) filter (where factor_g_per_t is not null) as compared_t,
        sum(estimated_t * factor_g_per_t) as default_g,
        sum(estimated_t * lower_g_per_t) as lower_g,
        sum(estimated_t * upper_g_per_t) as upper_g,
        joined(citation, '; ') as default_source
    from defaults
    where estimated_t > 0
    group by all
),

compared as (
    select
        year,
        nfr,
        pollutant,
        sum(c.value order by c.term) filter (
            where c.process is null or list_has_all(mixes.processes, string_split(c.process, '+'))
        ) as value,
        bool_and(c.kind <> 'report' and c.splice_ratio is null and c.factor_type in ('D', '')) as is_guidebook_only,
        -- One report for two processes cannot be split where only one of them has a default.
        bool_or(contains(c.process, '+') and not list_has_all(mixes.processes, string_split(c.process, '+')))
            as is_mixed
    from contributions as c
    inner join mixes using (year, nfr, pollutant)
    group by all
),

totals as (
    select
        year,
        nfr,
        sum(activity_t order by process) as activity_t
    from by_process
    group by all
)

select
    year,
    nfr,
    pollutant,
    totals.activity_t,
    e.value * pollutants.unit_g / totals.activity_t as implied_g_per_t,
    if(compared.is_mixed, null, compared.value * pollutants.unit_g / mixes.compared_t) as compared_g_per_t,
    mixes.default_g / mixes.compared_t as default_g_per_t,
    mixes.lower_g / mixes.compared_t as lower_g_per_t,
    mixes.upper_g / mixes.compared_t as upper_g_per_t,
    mixes.default_source,
    compared.is_guidebook_only
from emissions as e
inner join totals using (year, nfr)
inner join pollutants using (pollutant)
left join mixes using (year, nfr, pollutant)
left join compared using (year, nfr, pollutant)
where e.value is not null
