-- One row per year, category and process that the compiler gave, with its routes added up.
with given as (
    -- One row per input row that has an amount or a key.
    select
        activity.* replace (coalesce(activity.uncertainty_pct, settings.activity_pct) as uncertainty_pct),
        activity.uncertainty_pct is not null as has_own_uncertainty,
        [activity.nfr, activity.process, activity.route] as series
    from activity
    cross join settings
    where activity.amount_t is not null or activity.notation <> ''
),

split_years as (
    -- One row per year and process that is given by route.
    select
        year,
        nfr,
        process
    from given
    group by all
    having bool_and(route <> '')
),

routes as (
    -- One row per year and route. A route that is missing beside another one would otherwise pass for zero.
    select
        year,
        earlier.nfr,
        earlier.process,
        earlier.route,
        interpolate(earlier.amount_t, later.amount_t, weight) as route_t,
        if(basis = 'given', earlier.notation, '') as notation,
        basis <> 'given' as is_filled,
        greatest(earlier.uncertainty_pct, later.uncertainty_pct) as route_pct,
        earlier.has_own_uncertainty and later.has_own_uncertainty as has_own_uncertainty,
        earlier.confidential or later.confidential as confidential,
        [earlier.source, later.source] as sources,
        least(abs(year - earlier.year), abs(later.year - year)) as years_from_given,
        of_both(earlier.origin, later.origin) as origin,
        earlier.file,
        earlier.row as file_row
    from with_anchors(given, calendar)
    where
        basis = 'given'
        or (
            basis = 'interpolated' and earlier.route <> '' and route_t is not null
            and (year, earlier.nfr, earlier.process) in (select (year, nfr, process) from split_years)
        )
)

select
    year,
    nfr,
    process,
    sum(route_t order by route) as amount_t,
    coalesce(sum(route_t) filter (where route = 'imperial-smelting'), 0) as imperial_t,
    if(count(route_t) = 0, arg_min(notation, key_rank(notation)), '') as notation,
    if(bool_or(is_filled), 'route-interpolated', 'given') as basis,
    if(amount_t > 0 and count(route_t) > 1, sum(route_t * route_pct order by route) / amount_t, max(route_pct))
        as uncertainty_pct,
    bool_and(has_own_uncertainty) as has_own_uncertainty,
    bool_or(confidential) as is_confidential,
    all_texts(sources) as sources,
    max(years_from_given) as route_years_from_given,
    bool_or(route <> '') as has_routes,
    joined(origin, '; ') as origin,
    arg_min(file, (is_filled, route)) as file,
    arg_min(file_row, (is_filled, route)) as file_row
from routes
group by year, nfr, process
