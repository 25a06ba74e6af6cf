-- One row per figure whose national total is known: its share, and what all other categories emit.
with uncovered as (
    -- One row per year and pollutant. Without other numbers a covered category would be all of the nation.
    select
        year,
        pollutant,
        sum(value_g order by nfr) as value_g
    from national_categories
    anti join categories using (nfr)
    where value_g > 0
    group by all
),

covered as (
    -- One row per figure. A key counts as 0.
    select
        emissions.year,
        emissions.nfr,
        pollutant,
        greatest(coalesce(emissions.value, 0), 0) * pollutants.unit_g as value_g
    from emissions
    inner join pollutants using (pollutant)
),

totals as (
    -- One row per year and pollutant, with this inventory's figures in place of those of `national`.
    select
        year,
        pollutant,
        uncovered.value_g + sum(covered.value_g order by covered.nfr) as value_g
    from covered
    inner join uncovered using (year, pollutant)
    group by year, pollutant, uncovered.value_g
)

select
    year,
    covered.nfr,
    pollutant,
    covered.value_g / totals.value_g as share,
    totals.value_g - covered.value_g as other_categories_g
from covered
inner join totals using (year, pollutant)
