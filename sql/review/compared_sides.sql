-- One row per submission, year, category and pollutant: the figure, its method and the category's activity.
-- A submission made elsewhere has no method.
with units as (
    -- One row per pollutant, and CO2.
    select
        pollutant,
        unit,
        unit_g
    from pollutants
    union all
    select
        'CO2' as pollutant,
        't' as unit,
        1e6 as unit_g
),

term_sums as (
    -- One row per submission and figure that has terms. The plants' reports do not tell a total from processes.
    select
        side,
        year,
        nfr,
        pollutant,
        sum(value order by value) as value,
        -- The default takes what the other methods leave, so its coming or going is no change of method.
        coalesce(nullif(joined(nullif(co2_method, 'default'), '+'), ''), 'default') as co2_method,
        bool_or(process = 'total') filter (where part = 'production') as is_total,
        max(covers) filter (where covers in ('all', 'rest')) as estimate_covers,
        bool_or(is_confidential) as is_confidential
    from compared_terms
    group by all
),

years_with_gases as (
    -- One row per submission that has greenhouse gases, and year of it.
    select distinct
        side,
        both_emissions.year,
        nfr,
        'CO2' as pollutant
    from both_emissions
    semi join both_ghg_contributions using (side, nfr)
),

figures as (
    -- One row per submission and figure. A year without CO2 counts as NE, so that its coming or going is seen.
    select
        side,
        year,
        nfr,
        pollutant,
        value,
        notation,
        coalesce('Tier ' || tier, 'an unstated tier') as method
    from both_emissions
    union all by name
    select
        side,
        year,
        nfr,
        pollutant,
        term_sums.value,
        if(term_sums.value is null, 'NE', '') as notation,
        term_sums.co2_method as method
    from years_with_gases
    left join term_sums using (side, year, nfr, pollutant)
    union all by name
    select
        side,
        year,
        nfr,
        pollutant,
        both_elsewhere.value_g / units.unit_g as value,
        notation
    from both_elsewhere
    inner join units using (pollutant)
),

activities as (
    -- One row per submission, year and category.
    select
        side,
        year,
        nfr,
        sum(amount_t order by process) filter (where is_in_total) as activity_t,
        bool_or(process = 'total') filter (where amount_t is not null) as is_total,
        joined(basis, '+') as bases,
        bool_or(is_confidential or has_confidential_plant) as is_confidential
    from both_production
    group by all
    union all by name
    select
        side,
        year,
        nfr,
        value_g / 1e6 as activity_t,
        notation = 'C' as is_confidential
    from both_elsewhere
    where pollutant = 'activity'
)

select
    side,
    year,
    nfr,
    pollutant,
    units.unit,
    figures.value,
    figures.notation,
    figures.method,
    activities.activity_t,
    activities.bases,
    coalesce(term_sums.estimate_covers, '') as estimate_covers,
    -- A national carbon balance, and the compiler's estimate, are the same however production is split.
    if(
        figures.method = 'national-balance' or term_sums.estimate_covers is not null,
        null,
        coalesce(term_sums.is_total, activities.is_total)
    ) as is_total,
    coalesce(activities.is_confidential or term_sums.is_confidential, false) as is_confidential
from figures
inner join units using (pollutant)
left join activities using (side, year, nfr)
left join term_sums using (side, year, nfr, pollutant)
