-- One row per figure with production: its implied factor, beside the Guidebook's default for that mix of processes.
with activities as (
    -- One row per year and category. Processes outside the total count only where there are no others.
    select
        year,
        nfr,
        coalesce(sum(activity_t order by process) filter (where is_in_total), sum(activity_t order by process))
            as activity_t
    from reviewed_activity
    group by all
),

without_tables as (
    -- One row per year and category in which a process produces for which the Guidebook has no default at all.
    select distinct
        year,
        nfr
    from reviewed_activity
    anti join default_intervals using (nfr, process)
),

own_devices as (
    -- One row per category with efficiencies of the compiler's own.
    select
        nfr,
        list(distinct device) as devices
    from efficiencies
    group by all
),

judged_terms as (
    -- One row per term that is estimated, with whether its processes all have a default. An estimate of all of a
    -- figure, or of the rest beside reports, stands for every process. An extra source stands for none.
    select
        year,
        nfr,
        pollutant,
        contributions.term,
        contributions.value,
        contributions.covers in ('all', 'rest') as is_of_all_processes,
        string_split(contributions.process, '+') as term_processes,
        if(is_of_all_processes, without_tables.nfr is null, list_has_all(default_mixes.processes, term_processes))
            as has_default,
        is_of_all_processes or list_has_any(default_mixes.processes, term_processes) as has_some_default,
        coalesce(contributions.efficiency, '') <> '' as is_abated,
        is_abated and coalesce(list_has_any(own_devices.devices, string_split(contributions.abatement, '+')), false)
            as has_own_device,
        coalesce(contributions.pm25_share_id, '') as share_id,
        contributions.is_own_share as has_own_share,
        coalesce(contributions.factor_type = 'D', false) and contributions.kind <> 'capped'
        and not contributions.is_spliced and not contributions.is_own_factor and not has_own_device
        and not has_own_share as is_guidebook
    from contributions
    left join default_mixes using (year, nfr, pollutant)
    left join without_tables using (year, nfr)
    left join own_devices using (nfr)
    where contributions.kind not in ('not-estimated', 'not-applicable', 'covered')
),

compared as (
    -- One row per figure: the part of it that the defaults can be held against.
    select
        year,
        nfr,
        pollutant,
        -- One report for two processes cannot be split where only one of them has a default.
        if(bool_or(has_some_default and not has_default), null, sum(value order by term) filter (where has_default))
            as value,
        bool_and(is_guidebook) as is_guidebook_only,
        bool_and(share_id <> '' and not has_own_share) as follows_pm25,
        bool_or(is_abated) as is_abated
    from judged_terms
    group by year, nfr, pollutant
),

figures as (
    -- One row per figure. Emissions of processes outside the total are per tonne of the category's activity too.
    select
        year,
        nfr,
        pollutant,
        activities.activity_t,
        if(default_mixes.is_all_in_total, default_mixes.estimated_t, activities.activity_t) as compared_t,
        emissions.value * pollutants.unit_g as emission_g,
        compared.value * pollutants.unit_g as compared_g,
        default_mixes.default_g,
        default_mixes.lower_g,
        default_mixes.upper_g,
        default_mixes.default_source,
        compared.is_guidebook_only,
        compared.follows_pm25,
        compared.is_abated
    from emissions
    inner join activities using (year, nfr)
    inner join pollutants using (pollutant)
    left join default_mixes using (year, nfr, pollutant)
    left join compared using (year, nfr, pollutant)
    where emissions.value is not null
)

select
    year,
    nfr,
    pollutant,
    activity_t,
    emission_g / activity_t as implied_g_per_t,
    compared_g / compared_t as compared_g_per_t,
    default_g / compared_t as default_g_per_t,
    lower_g / compared_t as lower_g_per_t,
    upper_g / compared_t as upper_g_per_t,
    default_source,
    is_guidebook_only,
    coalesce(follows_pm25, false) as follows_pm25,
    coalesce(is_abated, false) as is_abated
from figures
