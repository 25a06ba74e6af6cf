-- One row per compared figure, with six causes that sum to its difference.
with changes as (
    -- One row per figure and process, plant or kind of estimate.
    select
        year,
        nfr,
        pollutant,
        by_activity,
        by_factor,
        by_facilities,
        by_scope
    from process_changes
    union all by name
    select
        year,
        nfr,
        pollutant,
        by_facilities,
        by_scope
    from report_changes
    union all by name
    select
        year,
        nfr,
        pollutant,
        by_scope,
        unattributed
    from estimate_changes
),

sums as (
    -- One row per figure that has such changes.
    select
        year,
        nfr,
        pollutant,
        sum(by_activity order by by_activity) as activity_sum,
        sum(by_factor order by by_factor) as factor_sum,
        sum(by_facilities order by by_facilities) as facilities_sum,
        sum(by_scope order by by_scope) as scope_sum,
        sum(unattributed order by unattributed) as estimates_sum
    from changes
    group by year, nfr, pollutant
),

parts as (
    -- One row per compared figure. The last cause that moved takes up the rounding, so that the sum is exact.
    select
        compared_figures.*,
        coalesce(without_noise(activity_sum, compared_figures.previous), 0) as activity_part,
        coalesce(without_noise(factor_sum, compared_figures.previous), 0) as factor_part,
        coalesce(without_noise(facilities_sum, compared_figures.previous), 0) as facilities_part,
        coalesce(without_noise(scope_sum, compared_figures.previous), 0) as scope_part,
        case
            when split in ('method', 'setting') then 'method'
            when without_noise(estimates_sum, compared_figures.previous) <> 0 then 'unattributed'
            when split = 'scope' or scope_part <> 0 then 'scope'
            when facilities_part <> 0 then 'facilities'
            when factor_part <> 0 then 'factor'
            when activity_part <> 0 then 'activity'
            else 'unattributed'
        end as last_cause
    from compared_figures
    left join sums using (year, nfr, pollutant)
)

select
    * exclude (activity_part, factor_part, facilities_part, scope_part, last_cause),
    100 * difference / nullif(previous, 0) as difference_pct,
    if(last_cause = 'activity', difference, activity_part) as by_activity,
    if(last_cause = 'factor', difference - activity_part, factor_part) as by_factor,
    if(last_cause = 'facilities', difference - activity_part - factor_part, facilities_part) as by_facilities,
    if(last_cause = 'method', difference, 0) as by_method,
    if(last_cause = 'scope', difference - activity_part - factor_part - facilities_part, scope_part) as by_scope,
    if(last_cause = 'unattributed', difference - activity_part - factor_part - facilities_part - scope_part, 0)
        as unattributed
from parts
