-- One row per scenario and thing that takes a ratio, with the series of `projections` that it takes, if there is one.
-- A blank pollutant is a process's production, and any other that process's emission per tonne.
with wanted as (
    -- One row per thing that takes a ratio, with the names that a row may use for its pollutant, the nearest first.
    select
        base_terms.nfr,
        base_terms.process,
        base_terms.counted_in,
        pollutant,
        base_terms.component,
        [
            pollutant,
            base_terms.component,
            case when pollutant = 'BC' then 'PM2.5' when pollutants.kind = 'pah' then 'PAH4' else pollutant end,
            if(pollutants.kind = 'dust', 'dust', pollutant)
        ] as pollutant_names
    from base_terms
    inner join pollutants using (pollutant)
    where base_terms.kind = 'number'
    union
    select
        nfr,
        process,
        counted_in,
        '' as pollutant,
        '' as component,
        [''] as pollutant_names
    from base_terms
    union
    select
        nfr,
        process,
        counted_in,
        '' as pollutant,
        '' as component,
        [''] as pollutant_names
    from base_processes
),

series as (
    -- One row per series.
    select distinct
        scenario,
        nfr,
        process,
        pollutant
    from projection_ratios
)

-- A process's own row outranks a blank one. Among those, WaM takes a row of WM only where it has none itself.
select
    scenarios.scenario,
    wanted.nfr,
    wanted.process,
    wanted.counted_in,
    wanted.pollutant,
    wanted.component,
    series.scenario as row_scenario,
    series.process as row_process,
    series.pollutant as row_pollutant
from wanted
cross join scenarios
inner join series
    on
        wanted.nfr = series.nfr and series.scenario in (scenarios.scenario, 'WM')
        and series.process in (wanted.process, wanted.counted_in, '')
        and list_contains(wanted.pollutant_names, series.pollutant)
qualify
    row_number() over (
        partition by
            scenarios.scenario, wanted.nfr, wanted.process, wanted.counted_in, wanted.pollutant, wanted.component
        order by
            list_position([wanted.process, wanted.counted_in, ''], series.process),
            series.scenario <> scenarios.scenario,
            list_position(wanted.pollutant_names, series.pollutant)
    ) = 1
