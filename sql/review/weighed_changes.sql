-- One row per figure that `try` finds moved, with the change as a share of the national total before it.
with changes as (
    -- One row per figure that moved. CO2 has no national total here, and so no amount in grams.
    select
        compared.*,
        compared.difference * pollutants.unit_g as difference_g,
        greatest(coalesce(compared.current, 0), 0) * pollutants.unit_g as current_g
    from compared
    left join pollutants using (pollutant)
    where compared.reason != ''
),

weighed as (
    -- The total before the change is today's, less what all categories have moved.
    select
        changes.*,
        abs(changes.difference_g) / nullif(
            national_shares.other_categories_g + changes.current_g
            - sum(changes.difference_g) over (partition by changes.year, changes.pollutant), 0
        ) as national_share
    from changes
    left join national_shares using (year, nfr, pollutant)
)

select
    weighed.*,
    round(100 * weighed.national_share, 9) >= significance.pct as is_significant
from weighed
cross join significance
