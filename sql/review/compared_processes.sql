-- One row per submission, figure and process: its production with and without a report, and the emission of the latter.
with components as (
    -- One row per submission, figure, process and component, for the production without a report.
    select
        side,
        year,
        nfr,
        pollutant,
        process,
        component <> pollutant as is_one_pah,
        sum(activity_t order by activity_t) as activity_t,
        sum(value order by value) as value,
        joined(devices, '+') as devices,
        joined(efficiency, '; ') as efficiencies,
        max(splice_ratio) as splice_ratio,
        joined(remainder_method, '+') as remainder_methods,
        bool_or(is_spliced) as is_spliced,
        bool_or(is_capped) as is_capped
    from compared_terms
    where part = 'production'
    group by side, year, nfr, pollutant, process, component
),

unreported as (
    -- One row per submission, figure and process. The four PAHs of PAH4 hold the same production, so it counts once:
    -- as the amount that gives their emission at the sum of their factors.
    select
        side,
        year,
        nfr,
        pollutant,
        process,
        coalesce(max(activity_t) filter (where not is_one_pah), 0) + coalesce(
            sum(value order by value) filter (where is_one_pah)
            / nullif(sum(value / nullif(activity_t, 0) order by value) filter (where is_one_pah), 0),
            max(activity_t) filter (where is_one_pah),
            0
        ) as unreported_t,
        sum(value order by value) as value,
        joined(devices, '+') as devices,
        joined(efficiencies, '; ') as efficiencies,
        max(splice_ratio) as splice_ratio,
        joined(remainder_methods, '+') as remainder_methods,
        bool_or(is_spliced) as is_spliced,
        bool_or(is_capped) as is_capped
    from components
    group by side, year, nfr, pollutant, process
),

reported as (
    -- One row per submission, figure and process that a report covers.
    select distinct
        side,
        year,
        nfr,
        pollutant,
        unnest(string_split(process, '+')) as process,
        true as has_report
    from compared_terms
    where part = 'report'
)

select
    side,
    year,
    nfr,
    pollutant,
    process,
    coalesce(unreported.unreported_t, 0) as unreported_t,
    coalesce(reported.has_report, false) as has_report,
    -- A report may cover several processes, so its part in each is what the other terms leave of the nation's.
    coalesce(if(reported.has_report, both_production.amount_t, null), unreported.unreported_t, 0) as national_t,
    coalesce(unreported.value, 0) as value,
    unreported.value / nullif(unreported.unreported_t, 0) as factor,
    unreported.devices,
    unreported.efficiencies,
    unreported.splice_ratio,
    coalesce(unreported.remainder_methods, '') as remainder_methods,
    coalesce(unreported.is_spliced, false) as is_spliced,
    coalesce(unreported.is_capped, false) as is_capped
from unreported
full join reported using (side, year, nfr, pollutant, process)
left join both_production using (side, year, nfr, process)
