-- One row per year, process, technology and abatement with a share above 0: the nation's shares, summing to 1.
with anchor_years as (
    -- One row per anchor year and process.
    select
        year,
        nfr,
        process,
        sum(share order by share) as all_shares
    from technologies
    group by all
),

combinations as (
    -- One row per technology and abatement that a process has in any year.
    select distinct
        nfr,
        process,
        technology,
        abatement
    from technologies
),

anchors as (
    -- One row per anchor year and combination. Shares may sum to 0.999, but no production may be lost for that.
    select
        year,
        nfr,
        process,
        technology,
        abatement,
        [nfr, process, technology, abatement] as series,
        coalesce(technologies.share / anchor_years.all_shares, 0) as share,
        coalesce(technologies.origin, '') as origin
    from anchor_years
    inner join combinations using (nfr, process)
    left join technologies using (year, nfr, process, technology, abatement)
)

select
    year,
    earlier.nfr,
    earlier.process,
    earlier.technology,
    earlier.abatement,
    interpolate(earlier.share, later.share, weight) as share,
    of_both(earlier.origin, later.origin) as technology_origin
from with_anchors(anchors, reported_years)
where share > 0
union all
select
    reported_years.year,
    processes.nfr,
    processes.process,
    processes.default_technology as technology,
    '' as abatement,
    1 as share,
    '' as technology_origin
from processes
cross join reported_years
anti join combinations using (nfr, process)
