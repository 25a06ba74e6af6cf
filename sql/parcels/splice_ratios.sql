-- One row per year of an overlap, category, pollutant and process: Tier 3 over the lower tier, and the Tier 3 factor.
-- A year that is included elsewhere has neither.
with split_years as (
    -- One row per Tier 3 year that is split by process, added up to what the total's factor covers.
    select
        year,
        nfr,
        pollutant,
        sum(years.emission_g order by process) as emission_g,
        sum(years.national_t order by process) filter (where processes.is_summed) as national_t,
        bool_and(years.is_elsewhere) as is_elsewhere,
        min(years.sent_to) as sent_to,
        bool_or(years.is_confidential) as is_confidential
    from tier_3_years as years
    inner join processes using (nfr, process)
    inner join categories using (nfr)
    where process <> 'total' and (processes.is_summed or (categories.total_covers_all and not processes.is_own))
    group by all
    having
        (bool_or(years.has_reports) or bool_and(years.is_elsewhere)) and bool_or(processes.is_summed)
        -- Where one process is included elsewhere and another is not estimated, the year shows nothing about the total.
        and (bool_and(years.is_elsewhere) or bool_or(not years.is_elsewhere and years.emission_g is not null))
),

tier_1 as (
    -- One row per year and pollutant of the total.
    select
        year,
        nfr,
        pollutant,
        sum(share * factor_g_per_t order by technology, abatement) as factor_g_per_t
    from tier_1_factors
    group by all
),

overlap as (
    -- One row per Tier 3 year and process. A year that is a total is set against the Tier 1 figure.
    select * exclude (is_tier_3, has_reports) from tier_3_years
    where is_tier_3
    union all by name
    select
        split_years.*,
        'total' as process,
        split_years.national_t * tier_1.factor_g_per_t as lower_tier_g
    from split_years
    left join tier_1 using (year, nfr, pollutant)
)

select
    year,
    nfr,
    pollutant,
    process,
    if(is_elsewhere, null, emission_g / nullif(lower_tier_g, 0)) as ratio,
    if(is_elsewhere, null, emission_g / national_t) as factor_g_per_t,
    is_elsewhere,
    sent_to,
    is_confidential
from overlap
semi join splice_years using (year, nfr)
