-- One row per compared figure and process (or its plants' reports), with the change split by cause.
with sides as (
    -- One row per submission, figure, component and process. The reports are one part, without a process.
    select
        compared_terms.side,
        year,
        nfr,
        pollutant,
        compared_terms.component,
        compared_terms.is_report,
        if(compared_terms.is_report, '', compared_terms.process) as process,
        sum(compared_terms.activity_t order by compared_terms.activity_t) as activity_t,
        sum(compared_terms.value order by compared_terms.value) as value,
        joined(compared_terms.devices, '+') as devices,
        joined(compared_terms.efficiency, '; ') as efficiencies,
        coalesce(max(compared_terms.splice_ratio), 1) as splice_ratio
    from compared_terms
    inner join compared_figures using (year, nfr, pollutant)
    where compared_figures.split = 'terms'
    group by all
),

parts as (
    -- One row per figure, component and process. Against a submission made elsewhere, the whole figure is one part.
    select
        year,
        nfr,
        sides.pollutant,
        sides.component,
        sides.is_report,
        process,
        coalesce(max(sides.activity_t) filter (where side = 'previous'), 0) as old_t,
        coalesce(max(sides.activity_t) filter (where side = 'current'), 0) as new_t,
        coalesce(max(sides.value) filter (where side = 'previous'), 0) as old_value,
        coalesce(max(sides.value) filter (where side = 'current'), 0) as new_value,
        max(both_production.basis) filter (where side = 'previous') as old_basis,
        max(both_production.basis) filter (where side = 'current') as new_basis,
        if(min(sides.efficiencies) = max(sides.efficiencies), '', joined(sides.devices, '+')) as changed_devices,
        without_noise(max(sides.splice_ratio) - min(sides.splice_ratio), max(sides.splice_ratio)) > 0
            as is_splice_changed
    from sides
    left join both_production using (side, year, nfr, process)
    group by all
    union all by name
    select
        year,
        nfr,
        pollutant,
        pollutant as component,
        false as is_report,
        'total' as process,
        previous_t as old_t,
        current_t as new_t,
        compared_figures.previous as old_value,
        compared_figures.current as new_value,
        false as is_splice_changed
    from compared_figures
    where split = 'totals'
),

with_factors as (
    -- The same rows. A process without activity on one side takes the other side's factor.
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
