-- One row per year, category and process, with gaps filled. A year has either a total or processes.
-- A filled amount is as uncertain and as confidential as the worst of the rows that it comes from.
with produced as (
    -- One row per year, category and process.
    select
        sources.year,
        sources.nfr,
        sources.process,
        sources.amount_t,
        sources.notation,
        sources.basis,
        coalesce(sources.total_basis, sources.basis) as fill_basis,
        max(anchors.uncertainty_pct) as uncertainty_pct,
        bool_and(anchors.has_own_uncertainty) as has_own_uncertainty,
        coalesce(bool_or(anchors.is_confidential or sources.has_confidential_surrogate), false) as is_confidential,
        array_to_string(all_texts(list_concat(anchors.sources, sources.surrogate_sources)), '; ') as source,
        joined(concat_ws('; ', anchors.origin, sources.surrogate_origin), '; ') as origin,
        if(sources.basis = 'given', '', joined(anchors.year::varchar, ', ')) as filled_from,
        min(abs(sources.year - anchors.year)) filter (where sources.basis <> 'split' or anchors.process = 'total')
            as years_from_given,
        -- How far the amount is from what is known. For a split total that includes the years that give its shares.
        case
            when sources.basis in ('given', 'difference', 'missing') then null
            when sources.basis = 'route-interpolated' then max(anchors.route_years_from_given)
            else
                greatest(
                    min(abs(sources.year - anchors.year)) filter (where anchors.process = 'total'),
                    min(abs(sources.year - anchors.year)) filter (where anchors.process <> 'total'),
                    1
                )
        end as filled_years
    from production_sources as sources
    left join activity_anchors as anchors
        on sources.anchor_year = anchors.year and sources.nfr = anchors.nfr and sources.anchor_process = anchors.process
    group by
        sources.year, sources.nfr, sources.process, sources.amount_t, sources.notation, sources.basis, fill_basis
),

routes as (
    -- One row per year that is given by route and produced something.
    select
        year,
        [nfr, process] as series,
        amount_t,
        imperial_t,
        is_confidential
    from given_activity
    where amount_t > 0 and has_routes
),

route_mixes as (
    -- One row per year and process that has routes in any year. A year without them takes the mix of those years.
    select
        year,
        earlier.series[1] as nfr,
        earlier.series[2] as process,
        interpolate(earlier.imperial_t / earlier.amount_t, later.imperial_t / later.amount_t, weight) as share,
        nullif(least(abs(year - earlier.year), abs(later.year - year)), 0) as carried_years,
        -- A mix of one route alone tells nothing of the amounts.
        (earlier.is_confidential or later.is_confidential) and earlier.imperial_t + later.imperial_t > 0
            as is_confidential
    from with_anchors(routes, calendar)
),

last_given as (
    -- One row per anchor.
    select
        year,
        nfr,
        process,
        amount_t,
        true as is_given
    from activity_anchors
),

marked as (
    -- One row per year with a row marked confidential, even one without an amount.
    select
        year,
        nfr,
        list(process) as processes
    from activity
    where confidential
    group by all
)

select
    produced.* replace (
        produced.is_confidential
        or coalesce(produced.basis = 'difference' and route_mixes.is_confidential, false)
        or coalesce(list_contains(marked.processes, process), false)
        or coalesce(processes.is_in_total and list_contains(marked.processes, 'total'), false)
        or (process = 'total' and marked.processes is not null) as is_confidential
    ),
    -- A missing amount may hide production, unless the process made nothing in its last given year.
    produced.basis = 'missing' and coalesce(last_given.amount_t > 0, last_given.is_given, false) as may_produce,
    produced.amount_t * coalesce(route_mixes.share, 0) as imperial_t,
    route_mixes.carried_years as route_carried_years,
    coalesce(route_mixes.is_confidential, false) as has_confidential_routes,
    processes.is_summed,
    processes.is_own,
    processes.is_in_total
from produced
inner join processes using (nfr, process)
left join route_mixes using (year, nfr, process)
left join marked using (year, nfr)
asof left join last_given using (nfr, process, year)
order by year, nfr, process
