-- One row per category, pollutant and process with years at Tier 3: the mean, over those years, of Tier 3 over the
-- lower tier, or of its Tier 3 factor where it has no lower tier.
with split_years as (
    -- One row per Tier 3 year that is split by process, added up to what the total's factor covers.
    select
        year,
        nfr,
        pollutant,
        sum(years.emission_g order by process) as emission_g,
        sum(years.national_t order by process) filter (where processes.is_summed) as national_t,
        bool_or(years.is_confidential) as is_confidential
    from tier_3_years as years
    inner join processes using (nfr, process)
    inner join categories using (nfr)
    where process <> 'total' and (processes.is_summed or categories.total_covers_all)
    group by all
    having bool_or(years.is_tier_3) and bool_or(processes.is_summed)
),

tier_1_factors as (
    -- One row per year and pollutant of the total. PAH4 is the sum of the four PAHs here too.
    select
        year,
        nfr,
        figure as pollutant,
        coalesce(
            sum(mix.share * factors.factor_g_per_t order by factors.pollutant)
            filter (where factors.pollutant <> figure),
            sum(mix.share * factors.factor_g_per_t order by technology, abatement)
        ) as factor_g_per_t
    from technology_mix as mix
    inner join effective_factors as factors using (year, nfr, process, technology, abatement)
    inner join pollutants using (pollutant)
    cross join unnest(if(pollutants.kind = 'pah', [pollutant, 'PAH4'], [pollutant])) as figures (figure)
    where process = 'total' and not factors.is_share_of_pm25
    group by all
),

overlap as (
    -- One row per Tier 3 year and process. A year that is a total is set against the Tier 1 figure.
    select * exclude (is_tier_3) from tier_3_years
    where is_tier_3
    union all by name
    select
        split_years.*,
        'total' as process,
        split_years.national_t * tier_1_factors.factor_g_per_t as lower_tier_g
    from split_years
    left join tier_1_factors using (year, nfr, pollutant)
)

select
    nfr,
    pollutant,
    process,
    avg(emission_g / nullif(lower_tier_g, 0) order by year) as splice_ratio,
    avg(emission_g / national_t order by year) as mean_g_per_t,
    joined(year::varchar, ', ') as overlap_years,
    bool_or(is_confidential) as is_confidential
from overlap
group by all
