-- One row per year, category and process, with an amount, a key or neither. A year keeps either its total or its
-- processes, as year_kinds has decided.
with series as (
    -- One row per process that has production in any year.
    select * from processes
    where has_activity or (nfr, process) in (select (nfr, process) from activity_anchors)
),

chosen as (
    -- A process that is no part of the total is filled on its own.
    select
        calendar.year,
        series.nfr,
        series.process,
        filled.* exclude (year, nfr, process),
        series.is_in_total
    from series
    cross join calendar
    left join year_kinds as kinds using (year, nfr)
    left join filled_activity as filled using (year, nfr, process)
    where
        not series.is_in_total
        or case
            when kinds.is_split is null then true
            when kinds.is_split then series.process <> 'total' and (filled.is_given or not kinds.has_total_amount)
            else series.process = 'total'
        end
),

known as (
    -- Where nothing of the total is known, its processes are not listed one by one.
    select * from chosen
    qualify not is_in_total or count(basis) filter (where is_in_total) over (partition by year, nfr) > 0
),

unknown as (
    -- One row per year of which nothing is known. A category that has only processes outside its total, such as
    -- sinter, is not missing a total.
    select
        calendar.year,
        categories.nfr,
        'total' as process
    from categories
    cross join calendar
    anti join known on calendar.year = known.year and categories.nfr = known.nfr and known.is_in_total
    where
        categories.nfr not in (
            select nfr from series
            group by nfr
            having not bool_or(is_in_total)
        )
),

all_rows as (
    -- One row per year, category and process.
    select * from known
    union all by name
    select * from unknown
)

select * exclude (is_in_total) replace (coalesce(basis, 'missing') as basis, coalesce(notation, '') as notation)
from all_rows
