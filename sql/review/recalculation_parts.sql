-- One row per compared figure and process (or its plants' reports), with the change split by cause.
with parts as (
    select
        year,
        nfr,
        pollutant,
        t.component,
        t.is_report,
        if(t.is_report, '', t.process) as process,
        coalesce(sum(t.activity_t order by t.activity_t) filter (where t.side = 'previous'), 0) as old_t,
        coalesce(sum(t.activity_t order by t.activity_t) filter (where t.side = 'current'), 0) as new_t,
        coalesce(sum(t.value order by t.value) filter (where t.side = 'previous'), 0) as old_value,
        coalesce(sum(t.value order by t.value) filter (where t.side = 'current'), 0) as new_value
    from compared_terms as t
    inner join compared_figures as f using (year, nfr, pollutant)
    where f.split = 'terms'
    group by all
    union all
    select
        year,
        nfr,
        pollutant,
        pollutant as component,
        false as is_report,
        'total' as process,
        previous_t,
        current_t,
        f.previous,
        f.current
    from compared_figures as f
    where split = 'totals'
),

-- A process without activity on one side takes the other side's factor.
with_factors as (
    select
        *,
        coalesce(old_value / nullif(old_t, 0), new_value / nullif(new_t, 0), 0) as old_factor,
        coalesce(new_value / nullif(new_t, 0), old_value / nullif(old_t, 0), 0) as new_factor
    from parts
)

select
    *,
    if(is_report, 0, without_noise(new_t - old_t, old_t) * (old_factor + new_factor) / 2) as by_activity,
    if(is_report, 0, without_noise(new_factor - old_factor, old_factor) * (old_t + new_t) / 2) as by_factor,
    if(is_report, without_noise(new_value - old_value, old_value), 0) as by_facilities
from with_factors
