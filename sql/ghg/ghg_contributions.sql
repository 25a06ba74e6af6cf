-- One row per term of a greenhouse gas figure. `is_national` marks those that sum to the national row.
with own as (
    select distinct
        year,
        facility_id
    from plant_process_co2
),

plants as (
    select
        year,
        facility_id,
        bool_and(production_t is not null and lead_plants.is_placed) as is_known,
        bool_and(is_placed) as is_placed,
        bool_or(own.year is not null) as has_figure
    from lead_plants
    left join own using (year, facility_id)
    group by all
),

coverage as (
    select
        year,
        bool_and(has_figure) and not bool_and(is_known) as lacks_only_production,
        not bool_and(is_placed) as has_unplaced
    from plants
    group by all
),

years as (
    select
        n.year,
        n.nfr,
        count(n.amount_t) > 0 as has_national,
        n.year in (
            select c.year from carbon_rows as c
            where c.facility_id = ''
        ) as has_balance,
        coalesce(categories.facilities_complete and coverage.lacks_only_production, false) as covers_all,
        coalesce(coverage.has_unplaced, false) as has_unplaced
    from national_production as n
    inner join categories using (nfr)
    inner join calendar using (year)
    semi join co2_defaults using (nfr)
    left join coverage using (year)
    where calendar.is_reported
    group by n.year, n.nfr, categories.facilities_complete, coverage.lacks_only_production, coverage.has_unplaced
),

own_terms as (
    select
        t.*,
        -- A plant of unknown production cannot be taken out of the nation's, and would count twice.
        case
            when years.has_balance then t.facility_id = ''
            else
                coalesce(
                    plants.is_known or years.covers_all and plants.year is not null or not years.has_national, false
                )
        end as is_national
    from plant_process_co2 as t
    inner join years using (year)
    left join plants using (year, facility_id)
),

taken as (
    select
        year,
        p.pool as process,
        sum(p.production_t) filter (where plants.is_known) as production_t,
        sum(p.production_t * p.imperial_share) filter (where plants.is_known) as imperial_t
    from lead_plants as p
    inner join plants using (year, facility_id)
    group by all
),

rest as (
    select
        year,
        process,
        n.origin,
        if(
            years.covers_all and (taken.year is not null or years.has_unplaced),
            0,
            greatest(without_noise(n.amount_t - coalesce(taken.production_t, 0), n.amount_t), 0)
        ) as rest_t,
        least(greatest(without_noise(n.imperial_t - coalesce(taken.imperial_t, 0), n.amount_t), 0), rest_t)
            as rest_imperial_t
    from national_production as n
    inner join years using (year, nfr)
    left join taken using (year, process)
    where n.amount_t is not null and not years.has_balance
),

process_terms as (
    select * from own_terms
    union all by name
    select
        year,
        '' as facility_id,
        'process' as source,
        'default' as method,
        process,
        case f.route
            when 'imperial-smelting' then rest.rest_imperial_t else rest.rest_t - rest.rest_imperial_t
        end as activity_t,
        f.co2_t_per_t as factor_t_per_t,
        f.route as detail,
        rest.origin as activity_origin,
        f.factor_origin,
        f.factor_source,
        true as is_national
    from rest
    inner join co2_factors as f using (year, process)
    -- A year without production keeps one term, so that its figure is 0 and not missing.
    where
        activity_t > 0
        or (f.route <> 'imperial-smelting' and year not in (
            select o.year from own_terms as o
            where o.is_national
        ))
),

all_terms as (
    select
        *,
        'CO2' as gas,
        activity_t * factor_t_per_t as value_t
    from process_terms
    union all by name
    select
        *,
        true as is_national
    from plant_combustion
    union all by name
    select
        year,
        facility_id,
        'measured' as source,
        'CO2' as gas,
        'cems' as method,
        co2_t as value_t,
        concat_ws(', ', 'stack ' || nullif(stack, ''), hours || ' hours', nullif(filled_hours, 0) || ' filled')
            as detail,
        origin as activity_origin,
        true as is_national
    from cems_years
)

select
    year,
    years.nfr,
    t.facility_id,
    t.source,
    t.gas,
    t.method,
    coalesce(t.process, '') as process,
    t.detail,
    t.activity_t,
    t.factor_t_per_t,
    t.value_t,
    t.is_national,
    t.carried_from,
    t.factor_source,
    t.activity_origin,
    t.factor_origin
from all_terms as t
inner join years using (year)
