-- One row per year, category and process, with gaps filled. A year has either a total or processes.
with anchors as (
    select
        *,
        lag(year) over series as previous_year,
        lead(year) over series as next_year,
        lead(amount_t) over series as next_amount_t,
        lead(imperial_t) over series as next_imperial_t,
        lead(uncertainty_pct) over series as next_uncertainty_pct,
        lead(is_confidential) over series as next_is_confidential,
        lead(source) over series as next_source,
        lead(origin) over series as next_origin
    from activity_anchors
    window series as (partition by nfr, process order by year)
),

series as (
    select
        nfr,
        process
    from activity
    union
    select
        nfr,
        process
    from activity_anchors
    union
    select
        nfr,
        'total' as process
    from categories
),

candidates as (
    select
        calendar.year,
        series.nfr,
        series.process,
        calendar.year = a.year as is_given,
        is_between(calendar.year, a.year, a.next_year) as is_inside,
        interpolate(calendar.year, a.year, a.amount_t, a.next_year, a.next_amount_t) as filled_t,
        interpolate(calendar.year, a.year, a.imperial_t, a.next_year, a.next_imperial_t) as imperial_t,
        case
            when is_given then a.basis
            when filled_t is null then 'missing'
            when is_inside then 'interpolated'
            when categories.extrapolate = 'nearest' then 'extrapolated'
            else 'missing'
        end as year_basis,
        if(is_given, a.notation, '') as notation,
        greatest(a.uncertainty_pct, if(is_inside, a.next_uncertainty_pct, 0)) as uncertainty_pct,
        -- A filled year would give its confidential neighbour away.
        a.is_confidential or (is_inside and a.next_is_confidential) as is_confidential,
        of_anchors(calendar.year, a.year, a.source, a.next_year, a.next_source) as source,
        of_anchors(calendar.year, a.year, a.origin, a.next_year, a.next_origin) as origin
    from series
    inner join categories using (nfr)
    cross join calendar
    left join anchors as a
        on
            series.nfr = a.nfr and series.process = a.process
            and governs(calendar.year, a.year, a.previous_year, a.next_year)
),

years as (
    select
        year,
        nfr,
        count(*) filter (where is_given and process = 'total') > 0 as has_total,
        count(filled_t) filter (where is_given and process = 'total') > 0 as has_total_amount,
        count(*) filter (where is_given and process <> 'total') > 0 as has_part,
        count(filled_t) filter (where is_given and process <> 'total') > 0 as has_part_amount,
        case
            when has_total_amount then has_part_amount
            when has_total then has_part
            else bool_or(process <> 'total' and year_basis <> 'missing')
        end as is_split
    from candidates
    group by year, nfr
),

marked as (
    select
        year,
        nfr,
        list(process) as processes
    from activity
    where confidential
    group by all
)

select
    c.year,
    c.nfr,
    c.process,
    if(c.year_basis = 'missing', null, c.filled_t) as amount_t,
    if(c.year_basis = 'missing', null, c.imperial_t) as imperial_t,
    c.notation,
    c.year_basis as basis,
    c.uncertainty_pct,
    coalesce(
        (c.is_confidential and c.year_basis <> 'missing') or list_has_any(marked.processes, [c.process, 'total'])
        or (c.process = 'total' and marked.processes is not null),
        false
    ) as is_confidential,
    if(c.year_basis = 'missing', '', c.source) as source,
    if(c.year_basis = 'missing', '', c.origin) as origin
from candidates as c
inner join years using (year, nfr)
left join marked using (year, nfr)
where if(years.is_split, c.process <> 'total' and (c.is_given or not years.has_total_amount), c.process = 'total')
order by c.year, c.nfr, c.process
