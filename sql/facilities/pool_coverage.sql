-- One row per Tier 3 figure and process of national production: how much of it the reporting plants make.
with figures as (
    select
        year,
        nfr,
        pollutant,
        bool_or(covers_all) as covers_all,
        max(silent_plants) as silent_plants,
        sum(amount_g) as reports_g,
        -- Equation 6.
        sum(amount_g) filter (where production_t is not null) / nullif(sum(production_t), 0) as known_g_per_t
    from reports
    where obstacle = ''
    group by all
),

covered as (
    select
        year,
        nfr,
        reports.pollutant,
        plant_years.pool as process,
        sum(plant_years.production_t) as production_t
    from reports
    inner join plant_years using (year, nfr, facility_id)
    where reports.obstacle = ''
    group by all
),

unplaced as (
    select distinct
        year,
        nfr
    from plant_years
    where not is_placed
),

pools as (
    select
        figures.*,
        strata.process,
        strata.activity_t as national_t,
        if(
            figures.covers_all and (covered.process is not null or unplaced.year is not null),
            strata.activity_t,
            least(coalesce(covered.production_t, 0), strata.activity_t)
        ) as covered_t
    from figures
    left join strata using (year, nfr)
    left join covered using (year, nfr, pollutant, process)
    left join unplaced using (year, nfr)
)

select
    year,
    nfr,
    pollutant,
    process,
    silent_plants,
    national_t,
    without_noise(national_t - covered_t, national_t) as remainder_t,
    if(process is null, if(silent_plants = 0, 1, null), sum(covered_t) over figure / sum(national_t) over figure)
        as coverage,
    if(covers_all, reports_g / nullif(sum(covered_t) over figure, 0), known_g_per_t) as implied_g_per_t
from pools
window figure as (partition by year, nfr, pollutant)
