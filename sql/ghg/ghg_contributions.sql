-- One row per term of a greenhouse gas figure. `is_national` marks those that sum to the national row.
with process_terms as (
    -- One row per term of process CO2, or of the memo item.
    select * from own_process_co2
    union all by name
    select * from rest_process_co2
),

all_terms as (
    -- One row per term of any source.
    select
        *,
        'CO2' as gas,
        activity_t * factor_t_per_t as value_t
    from process_terms
    union all by name
    select * from plant_combustion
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
    co2_years.nfr,
    plant_names.facility_name,
    all_terms.* exclude (is_production_assumed) replace (
        coalesce(all_terms.is_own_factor, false) as is_own_factor,
        coalesce(all_terms.process, '') as process,
        coalesce(all_terms.is_confidential, false) as is_confidential
    ),
    concat_ws(
        '+',
        if(all_terms.carried_years > 0, 'carried', null),
        if(all_terms.filled_years > 0, 'filled', null),
        if(all_terms.is_production_assumed, 'plant-production', null)
    ) as assumptions
from all_terms
inner join co2_years using (year)
left join plant_names using (facility_id)
