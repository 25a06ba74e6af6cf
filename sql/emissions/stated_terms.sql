-- One row per estimate of the compiler's, and per report that stands beside an estimate of the rest.
with plant_processes as (
    -- One row per year, category and operating plant.
    select
        year,
        nfr,
        facility_id,
        joined(process, '+') as process,
        bool_or(is_confidential) as is_confidential
    from plant_years
    group by all
),

reported as (
    -- One row per report beside an estimate of the rest. It counts whether or not the plant's production is known.
    select
        year,
        nfr,
        pollutant,
        pollutant as component,
        pollutant as of_pollutant,
        'report' as kind,
        'rest' as covers,
        plant_processes.process,
        facility_id,
        reports.share,
        reports.sent_to,
        reports.amount_g as emission_g,
        reports.factor_origin,
        reports.remark,
        reports.report_origin,
        if(reports.is_derived, 'derived', '') as assumptions,
        reports.is_derived and plant_processes.is_confidential as is_confidential
    from reports
    inner join displaced_figures using (year, nfr, pollutant)
    inner join plant_processes using (year, nfr, facility_id)
    where displaced_figures.displaced_by = 'rest' and reports.is_used
)

select * from as_reports(reported, settings)
union all by name
select
    year,
    estimates.nfr,
    estimates.pollutant,
    estimates.pollutant as component,
    estimates.pollutant as of_pollutant,
    'own-estimate' as kind,
    estimates.covers,
    '' as process,
    '' as facility_id,
    estimates.value_g as emission_g,
    estimates.tier,
    estimates.source as factor_source,
    estimates.origin as factor_origin,
    0 as activity_pct,
    -- Nothing says that two estimates err together, so each is an error of its own.
    concat_ws(
        ':', estimates.nfr, 'estimate', year, estimates.pollutant,
        row_number() over (
            partition by year, estimates.nfr, estimates.pollutant
            order by estimates.covers, estimates.source, estimates.value_g, estimates.origin
        )
    ) as factor_id,
    coalesce(estimates.lower_g / nullif(estimates.value_g, 0), 1 - settings.factor_lower_pct / 100) as lower_ratio,
    coalesce(estimates.upper_g / nullif(estimates.value_g, 0), 1 + settings.factor_upper_pct / 100) as upper_ratio,
    if(estimates.lower_g is null or estimates.upper_g is null, 'default', 'own') as interval_basis,
    false as is_confidential
from estimates
semi join reported_years using (year)
cross join settings
