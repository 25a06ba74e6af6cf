-- One row per figure that `try` finds moved, with the change as a share of the national total before it.
with changes as (
    -- One row per figure that moved. CO2 has no national total here, and so no amount in grams.
    select
        compared.*,
        compared.difference * pollutants.unit_g as difference_g
    from compared
    left join pollutants using (pollutant)
    where compared.reason != ''
),

totals_now as (
    -- One row per year and pollutant whose national total is known. Each of its categories gives the same one.
    select
        year,
        pollutant,
        max(national_shares.other_categories_g + coalesce(emissions.value, 0) * pollutants.unit_g) as total_g
    from national_shares
    inner join emissions using (year, nfr, pollutant)
    inner join pollutants using (pollutant)
    group by all
),

totals_before as (
    -- The same rows, less what all categories have moved.
    select
        year,
        pollutant,
        totals_now.total_g - coalesce(sum(changes.difference_g order by changes.nfr), 0) as total_g
    from totals_now
    left join changes using (year, pollutant)
    group by year, pollutant, totals_now.total_g
)

-- The national workbook often lacks the newest year, which then takes the last total before it.
select
    changes.*,
    totals_before.year as total_year,
    abs(changes.difference_g) / totals_before.total_g as national_share,
    round(100 * national_share, 9) >= significance.pct as is_significant
from changes
asof left join totals_before on changes.pollutant = totals_before.pollutant and changes.year >= totals_before.year
cross join significance
