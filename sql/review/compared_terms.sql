-- One row per submission and term of a figure, with national process CO2 in the same shape as the pollutants.
-- `part` says what the term rests on: production and a factor, a plant's report, or the compiler's estimate.
select
    side,
    year,
    nfr,
    pollutant,
    component,
    case
        when kind = 'own-estimate' then 'estimate'
        when kind in ('report', 'covered') then 'report'
        else 'production'
    end as part,
    if(part = 'estimate', covers, '') as covers,
    process,
    facility_id,
    share,
    activity_t,
    value,
    if(efficiency = '', '', abatement) as devices,
    efficiency,
    splice_ratio,
    -- The first release had only the ratio.
    is_spliced or splice_ratio is not null as is_spliced,
    kind = 'capped' as is_capped,
    remainder_method,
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
    if(facility_id <> '' and method <> 'default', 'report', 'production') as part,
    process,
    facility_id,
    activity_t,
    value_t as value,
    if(facility_id = '' and method <> 'default', 'national-balance', method) as co2_method,
    is_confidential
from both_ghg_contributions
where is_national and source = 'process'
