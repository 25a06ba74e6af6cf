-- One row per year, process, technology and abatement with a share above 0.
with anchor_years as (
    select
        year,
        nfr,
        process,
        min(origin) as origin
    from technologies
    group by all
),

combinations as (
    select distinct
        nfr,
        process,
        technology,
        abatement
    from technologies
),

anchors as (
    select
        year,
        nfr,
        process,
        technology,
        abatement,
        coalesce(technologies.share, 0) as anchor_share,
        coalesce(technologies.origin, '') as anchor_origin,
        lag(year) over series as previous_year,
        lead(year) over series as next_year,
        lead(coalesce(technologies.share, 0)) over series as next_share,
        lead(coalesce(technologies.origin, '')) over series as next_origin
    from anchor_years
    inner join combinations using (nfr, process)
    left join technologies using (year, nfr, process, technology, abatement)
    window series as (partition by nfr, process, technology, abatement order by year)
),

given as (
    select
        calendar.year,
        a.nfr,
        a.process,
        a.technology,
        a.abatement,
        interpolate(calendar.year, a.year, a.anchor_share, a.next_year, a.next_share) as share,
        of_anchors(calendar.year, a.year, a.anchor_origin, a.next_year, a.next_origin) as technology_origin
    from anchors as a
    inner join calendar on governs(calendar.year, a.year, a.previous_year, a.next_year)
),

all_processes as (
    select
        nfr,
        process
    from national_production
    union
    select
        nfr,
        process
    from facilities
    union
    select
        nfr,
        'total' as process
    from categories
)

select * from given
where share > 0
union all
select
    calendar.year,
    all_processes.nfr,
    all_processes.process,
    coalesce(guidebook_tables.technology, '') as technology,
    '' as abatement,
    1 as share,
    '' as technology_origin
from all_processes
cross join calendar
anti join combinations using (nfr, process)
left join guidebook_tables
    on
        all_processes.nfr = guidebook_tables.nfr and all_processes.process = guidebook_tables.process
        and guidebook_tables.is_default
