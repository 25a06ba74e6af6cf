-- One row per year, category, plant and dust fraction that the plant does not report, while it reports another one.
-- It follows that report by the ratio of the plant's estimates for the two.
with reported as (
    -- One row per report of dust. `size` orders the fractions, each of which is a part of the next.
    select
        *,
        list_position(['BC', 'PM2.5', 'PM10', 'TSP'], pollutant) as size
    from routed_releases
    where size is not null and not is_combustion
),

wanted as (
    -- One row per fraction that is not reported, and has an estimate.
    select
        plant_estimates.*,
        list_position(['BC', 'PM2.5', 'PM10', 'TSP'], pollutant) as size
    from plant_estimates
    anti join routed_releases using (year, facility_id, pollutant)
    where pollutant in ('PM2.5', 'PM10', 'TSP')
),

followed as (
    -- The same rows, with the report that each follows: PM10, or else TSP, or else PM2.5.
    select
        year,
        nfr,
        facility_id,
        wanted.pollutant,
        wanted.size,
        reported.pollutant as derived_from,
        wanted.weighted_g / known.weighted_g as ratio,
        reported.amount_g * ratio as scaled_g,
        [known.factor_origin, wanted.factor_origin] as factor_origins
    from reported
    inner join plant_estimates as known using (year, nfr, facility_id, pollutant)
    inner join wanted using (year, nfr, facility_id)
    where known.weighted_g > 0 and reported.pollutant <> 'BC'
    qualify
        row_number() over (
            partition by year, nfr, facility_id, wanted.pollutant
            order by list_position(['PM10', 'TSP', 'PM2.5'], reported.pollutant)
        ) = 1
)

select
    year,
    nfr,
    facility_id,
    followed.pollutant,
    followed.derived_from,
    -- It is no less than a finer fraction that is reported, and no more than a coarser one.
    least(
        greatest(followed.scaled_g, max(reported.amount_g) filter (where reported.size < followed.size)),
        min(reported.amount_g) filter (where reported.size > followed.size)
    ) as held_g,
    printf('its %s × %.6g, the ratio of its estimates', followed.derived_from, followed.ratio)
    || if(differs(held_g, followed.scaled_g), ', held between the fractions that it reports', '') as remark,
    joined(array_to_string(followed.factor_origins, '; '), '; ') as factor_origin
from followed
inner join reported using (year, nfr, facility_id)
group by year, nfr, facility_id, followed.pollutant, followed.derived_from, followed.scaled_g, followed.ratio
