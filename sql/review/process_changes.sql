-- One row per compared figure and process, with the change of its production without a report split by cause.
with pairs as (
    -- One row per figure and process. Against a submission made elsewhere, the whole figure is one total.
    select
        year,
        nfr,
        pollutant,
        process,
        compared_figures.rounding,
        coalesce(max(sides.national_t) filter (where side = 'previous'), 0) as old_t,
        coalesce(max(sides.national_t) filter (where side = 'current'), 0) as new_t,
        coalesce(max(sides.unreported_t) filter (where side = 'previous'), 0) as old_unreported_t,
        coalesce(max(sides.unreported_t) filter (where side = 'current'), 0) as new_unreported_t,
        max(sides.factor) filter (where side = 'previous') as own_old_factor,
        max(sides.factor) filter (where side = 'current') as own_new_factor,
        -- The materials of a national carbon balance stand in the place of processes, but are no sources of their own.
        if(count(*) = 1 and compared_figures.current_method <> 'national-balance', min(side), null) as side_with_terms,
        if(min(sides.efficiencies) = max(sides.efficiencies), '', joined(sides.devices, '+')) as changed_devices,
        without_noise(max(coalesce(sides.splice_ratio, 1)) - min(coalesce(sides.splice_ratio, 1)), 1) > 0
            as is_splice_changed
    from compared_processes as sides
    inner join compared_figures using (year, nfr, pollutant)
    where compared_figures.split = 'terms'
    group by year, nfr, pollutant, process, compared_figures.current_method, compared_figures.rounding
    union all by name
    select
        year,
        nfr,
        pollutant,
        'total' as process,
        rounding,
        previous_t as old_t,
        current_t as new_t,
        previous_t as old_unreported_t,
        current_t as new_unreported_t,
        compared_figures.previous / previous_t as own_old_factor,
        compared_figures.current / current_t as own_new_factor,
        false as is_splice_changed
    from compared_figures
    where split = 'totals'
),

production_pairs as (
    -- One row per year, category and process that has an amount. A 0 is one.
    select
        year,
        nfr,
        process,
        max(basis) filter (where side = 'previous') as old_basis,
        max(basis) filter (where side = 'current') as new_basis
    from both_production
    where amount_t is not null
    group by year, nfr, process
),

with_factors as (
    -- The same rows as in `pairs`. A side that has no production without a report takes the other side's factor.
    select
        pairs.* exclude (own_old_factor, own_new_factor, side_with_terms),
        old_basis,
        new_basis,
        coalesce(own_old_factor, own_new_factor, 0) as old_factor,
        coalesce(own_new_factor, own_old_factor, 0) as new_factor,
        (old_factor + new_factor) / 2 as mean_factor,
        case
            when side_with_terms = 'previous' and new_basis is null then 'previous'
            when side_with_terms = 'current' and old_basis is null then 'current'
            else ''
        end as only_in,
        if(abs(new_t - old_t) <= rounding * old_t, 0, new_t - old_t) as more_t,
        if(abs(new_factor - old_factor) <= rounding * abs(old_factor), 0, new_factor - old_factor) as more_per_t,
        without_noise(new_t - new_unreported_t - (old_t - old_unreported_t), old_t) as newly_covered_t
    from pairs
    left join production_pairs using (year, nfr, process)
)

select
    *,
    if(only_in = '', more_t * mean_factor, 0) as by_activity,
    more_per_t * (old_unreported_t + new_unreported_t) / 2 as by_factor,
    if(only_in = '', -newly_covered_t * mean_factor, 0) as by_facilities,
    if(only_in = '', 0, (new_unreported_t - old_unreported_t) * mean_factor) as by_scope
from with_factors
