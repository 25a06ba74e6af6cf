-- One row per year, category, pollutant and reporting plant, and whether the report is used in the figure.
-- A report of a combustion pollutant stands here only where it cannot be divided, and so counts twice.
with additions as (
    -- One row per figure that has an estimate, and so is a number even in a year without production.
    select distinct
        year,
        nfr,
        pollutant
    from estimates
),

decided as (
    -- One row per report. Beside an estimate of the rest, a report needs no production.
    select
        plant_reports.* exclude (is_combustion, is_counted_twice) replace (
            case
                when displaced_figures.displaced_by = 'key' then 'key'
                when displaced_figures.displaced_by = 'all' then 'estimate'
                when plant_reports.obstacle = 'not-operating' then plant_reports.obstacle
                when displaced_figures.displaced_by = 'rest' then ''
                when plant_reports.obstacle = '' and idle_years.year is not null and additions.year is null then 'idle'
                else plant_reports.obstacle
            end as obstacle
        )
    from plant_reports
    left join displaced_figures using (year, nfr, pollutant)
    left join idle_years using (year, nfr)
    left join additions using (year, nfr, pollutant)
    where not plant_reports.is_combustion or (plant_reports.is_counted_twice and displaced_figures.year is null)
)

select
    *,
    obstacle = '' as is_used
from decided
