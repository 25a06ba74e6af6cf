-- One row per compared figure and plant with a report in it, with the change of that report split by cause.
with sides as (
    -- One row per submission, figure and plant.
    select
        side,
        year,
        nfr,
        pollutant,
        facility_id,
        lower(facility_id) as plant,
        joined(compared_terms.process, '+') as process,
        max(compared_terms.share) as share,
        sum(compared_terms.value order by compared_terms.value) as value
    from compared_terms
    inner join compared_figures using (year, nfr, pollutant)
    where compared_figures.split = 'terms' and compared_terms.part = 'report' and facility_id <> ''
    group by side, year, nfr, pollutant, facility_id
),

families as (
    -- One row per pollutant. Dust fractions are derived from each other, and so are the PAHs.
    select
        pollutant,
        case
            when kind = 'dust' then 'PM10'
            when kind = 'pah' then 'PAH4'
            else pollutant
        end as family
    from pollutants
),

destinations as (
    -- One row per submission, year, plant and family of pollutants that it released to air.
    select
        side,
        year,
        lower(facility_id) as plant,
        family,
        list(nfr) as categories
    from both_facility_releases
    inner join families using (pollutant)
    where nfr <> ''
    group by all
),

pairs as (
    -- One row per figure and plant.
    select
        year,
        nfr,
        pollutant,
        plant,
        max(facility_id) as facility_id,
        min(process) as process,
        if(count(*) = 1, if(min(side) = 'current', 'previous', 'current'), null) as side_without,
        coalesce(max(value) filter (where side = 'previous'), 0) as old_value,
        coalesce(max(value) filter (where side = 'current'), 0) as new_value,
        max(share) filter (where side = 'previous') as old_share,
        max(share) filter (where side = 'current') as new_share
    from sides
    group by year, nfr, pollutant, plant
),

moves as (
    -- The same rows, with the part of the change that came from another category or went to one.
    select
        pairs.*,
        old_value / nullif(old_share, 0) as old_release,
        new_value / nullif(new_share, 0) as new_release,
        case
            when not list_contains(destinations.categories, nfr) then new_value - old_value
            when side_without is null
                then
                    without_noise(new_share - old_share, 1)
                    * (coalesce(old_release, new_release) + coalesce(new_release, old_release)) / 2
        end as moved
    from pairs
    left join families using (pollutant)
    left join destinations
        on
            pairs.side_without = destinations.side and pairs.year = destinations.year
            and pairs.plant = destinations.plant and families.family = destinations.family
)

select
    year,
    nfr,
    pollutant,
    facility_id,
    old_value,
    new_value,
    coalesce(side_without, '') as side_without,
    -- A report of 0 has no amount to split, but it takes the place of the plant's estimate.
    side_without is not null and old_value = 0 and new_value = 0 and coalesce(process_changes.only_in, '') = ''
        as is_lone_zero,
    coalesce(moved, 0) as moved_value,
    -- A report comes or goes with its process.
    if(side_without is not null and process_changes.only_in <> '', new_value - old_value, moved_value) as scope_part,
    without_noise(new_value - old_value - scope_part, greatest(old_value, new_value)) as by_facilities,
    scope_part as by_scope
from moves
left join process_changes using (year, nfr, pollutant, process)
