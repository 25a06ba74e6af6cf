-- One row per compared figure, with six causes that sum to its difference.
with sums as (
    -- One row per figure that has parts.
    select
        year,
        nfr,
        pollutant,
        sum(by_activity order by by_activity) as activity_part,
        sum(by_factor order by by_factor) as factor_part,
        sum(by_facilities order by by_facilities) as facilities_part
    from recalculation_parts
    group by all
),

parts as (
    -- One row per compared figure.
    select
        compared_figures.*,
        coalesce(without_noise(sums.activity_part, compared_figures.previous), 0) as activity_part,
        coalesce(without_noise(sums.factor_part, compared_figures.previous), 0) as factor_part,
        coalesce(without_noise(sums.facilities_part, compared_figures.previous), 0) as facilities_part
    from compared_figures
    left join sums using (year, nfr, pollutant)
)

-- The last cause that moved takes up the rounding, so that the sum is exact.
select
    * exclude (activity_part, factor_part, facilities_part),
    100 * difference / nullif(previous, 0) as difference_pct,
    if(activity_part <> 0 and factor_part = 0 and facilities_part = 0, difference, activity_part) as by_activity,
    if(factor_part <> 0 and facilities_part = 0, difference - activity_part, factor_part) as by_factor,
    if(facilities_part <> 0, difference - activity_part - factor_part, 0) as by_facilities,
    if(split = 'method', difference, 0) as by_method,
    if(split = 'scope', difference, 0) as by_scope,
    if(
        split not in ('method', 'scope') and activity_part = 0 and factor_part = 0 and facilities_part = 0,
        difference,
        0
    )
        as unattributed
from parts
