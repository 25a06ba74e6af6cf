-- The terms of both submissions' figures, with national process CO2 in the same shape as the pollutants.
select
    side,
    year,
    nfr,
    pollutant,
    component,
    kind = 'report' as is_report,
    process,
    activity_t,
    value,
    null as co2_tier
from both_contributions
union all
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
    case when method = 'default' then 1 when facility_id = '' then 2 else 3 end as co2_tier
from both_ghg_contributions
where is_national and source = 'process'
