-- One row per year, category and process that the compiler gave, with its routes added up.
with given as (
    select
        activity.* replace (coalesce(activity.uncertainty_pct, settings.activity_pct) as uncertainty_pct),
        false as is_filled
    from activity
    cross join settings
    where activity.amount_t is not null or activity.notation <> ''
),

routes as (
    select
        *,
        lead(year) over series as next_year,
        lead(amount_t) over series as next_amount_t,
        lead(confidential) over series as next_confidential
    from given
    where route <> ''
    window series as (partition by nfr, process, route order by year)
),

split_years as (
    select
        year,
        nfr,
        process
    from given
    group by all
    having bool_and(route <> '')
),

-- A route that is missing beside another one would otherwise pass for zero.
filled_routes as (
    select
        split_years.year,
        routes.* exclude (year, amount_t, confidential, is_filled),
        interpolate(split_years.year, routes.year, routes.amount_t, routes.next_year, routes.next_amount_t) as amount_t,
        routes.confidential or routes.next_confidential as confidential,
        true as is_filled
    from routes
    inner join split_years using (nfr, process)
    where
        split_years.year > routes.year and split_years.year < routes.next_year
        and routes.amount_t is not null and routes.next_amount_t is not null
),

all_routes as (
    select * from given
    union all by name
    select * from filled_routes
)

select
    year,
    nfr,
    process,
    sum(amount_t) as amount_t,
    coalesce(sum(amount_t) filter (where route = 'imperial-smelting'), 0) as imperial_t,
    if(count(amount_t) = 0, arg_min(notation, key_rank(notation)), '') as notation,
    if(bool_or(is_filled), 'route-interpolated', 'given') as basis,
    if(
        sum(amount_t) > 0 and count(amount_t) > 1,
        sum(amount_t * uncertainty_pct) / sum(amount_t),
        max(uncertainty_pct)
    ) as uncertainty_pct,
    bool_or(confidential) as is_confidential,
    joined(source, '; ') as source,
    joined(origin, '; ') as origin,
    min(file) as file,
    arg_min(all_routes.row, file) as file_row
from all_routes
group by year, nfr, process
