-- One row per year, category and process that is given or can be filled, each series on its own.
with ratios as (
    -- One row per given year that has a surrogate.
    select
        *,
        [nfr, process] as series,
        given_t / value as t_per_unit
    from process_surrogates
    where given_t is not null and value > 0
),

by_surrogate as (
    -- One row per missing year that has a surrogate.
    select
        missing.year,
        missing.nfr,
        missing.process,
        missing.value * interpolate(ratio.earlier.t_per_unit, ratio.later.t_per_unit, ratio.weight) as amount_t,
        'surrogate' as basis,
        false as is_given,
        list_distinct([ratio.earlier.year, ratio.later.year]) as anchor_years,
        missing.confidential or ratio.earlier.confidential or ratio.later.confidential as has_confidential_surrogate,
        [missing.source, ratio.earlier.source, ratio.later.source] as surrogate_sources,
        of_both(missing.origin, of_both(ratio.earlier.origin, ratio.later.origin)) as surrogate_origin
    from process_surrogates as missing
    inner join with_anchors(ratios, calendar) as ratio
        on missing.year = ratio.year and [missing.nfr, missing.process] = ratio.earlier.series
    where not missing.is_given
),

by_neighbours as (
    -- One row per year that is interpolated or extrapolated.
    select
        year,
        series[1] as nfr,
        series[2] as process,
        amount_t,
        basis,
        false as is_given,
        anchor_years
    from filled_amounts(activity_anchors, calendar, categories)
    where basis <> 'given'
),

candidates as (
    -- One row per year and process, or two where a surrogate and the neighbouring years can both fill it.
    select
        year,
        nfr,
        process,
        amount_t,
        notation,
        basis,
        [year] as anchor_years,
        true as is_given
    from activity_anchors
    union all by name
    select * from by_surrogate
    union all by name
    select * from by_neighbours
)

select
    candidates.* replace (
        if(closed.year is not null and not candidates.is_given, 0, candidates.amount_t) as amount_t,
        if(closed.year is not null and not candidates.is_given, 'no-plant', candidates.basis) as basis
    ),
    bool_or(candidates.basis = 'interpolated') over same_year as is_between_given
from candidates
left join years_without_plant as closed using (year, nfr, process)
window same_year as (partition by year, nfr, process)
qualify row_number() over (same_year order by candidates.basis <> 'surrogate') = 1
