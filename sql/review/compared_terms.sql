-- One row per submission and term of a figure, with national process CO2 in the same shape as the pollutants.
select
    side,
    year,
    nfr,
    pollutant,
    component,
    kind in ('report', 'covered') as is_report,
    process,
    activity_t,
    value,
    if(efficiency = '', '', abatement) as devices,
    efficiency,
    splice_ratio,
    '' as co2_method,
    is_confidential
from both_contributions
union all by name
select
    side,
    year,
    nfr,
    'CO2' as pollutant,
    'CO2' as component,
    facility_id <> '' and method <> 'default' as is_report,
    process,
    activity_t,
    value_t as value,
    if(facility_id = '' and method <> 'default', 'national-balance', method) as co2_method,
    is_confidential
from both_ghg_contributions
where is_national and source = 'process'
