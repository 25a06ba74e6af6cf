-- One row per year, category and process in which no plant of a complete list operates, so that nothing is filled in.
with listed as (
    -- One row per process that a complete list has a plant of. Every plant that adds to the total is a plant of it.
    select distinct
        nfr,
        unnest(if(processes.is_in_total, [process, 'total'], [process])) as process
    from facilities
    inner join processes using (nfr, process)
    inner join categories using (nfr)
    where categories.facilities_complete
),

operating as (
    -- One row per year and process that some plant may make. A plant of unknown process may make any.
    select distinct
        calendar.year,
        processes.nfr,
        processes.process
    from facilities
    inner join processes as own_process using (nfr, process)
    inner join calendar on within(calendar.year, facilities.first_year, facilities.last_year)
    inner join processes
        on
            facilities.nfr = processes.nfr
            and (
                facilities.process = processes.process
                or (facilities.process = 'total' and not processes.is_own)
                or (processes.process = 'total' and own_process.is_in_total)
            )
),

closed as (
    -- One row per year and listed process without a plant.
    select
        calendar.year,
        listed.nfr,
        listed.process
    from listed
    cross join calendar
    anti join operating using (year, nfr, process)
)

select
    year,
    nfr,
    process
from closed
left join activity_anchors as given using (year, nfr, process)
-- Production that is given for such a year shows that the list does not cover the whole series.
qualify not bool_or(coalesce(given.amount_t > 0, false)) over (partition by nfr, process)
