-- One row per submission and term of a figure, with national process CO2 in the same shape as the pollutants.
-- `part` says what the term rests on: production and a factor, a plant's report, or the compiler's estimate.
with marked as (
    -- One row per submission and term. Where none of a combustion report is left for the combustion category, the
    -- plant's estimate was lowered to that report, so the term moves with the report and not with a factor.
    select
        term.*,
        term.kind = 'estimate' and term.sent_to <> '' and (term.value = 0 or not exists (
            select 1 from both_facility_releases as sent
            where
                sent.side = term.side and sent.year = term.year and sent.facility_id = term.facility_id
                and sent.pollutant = term.pollutant and sent.nfr = term.sent_to
        )) as is_lowered
    from both_contributions as term
)

select
    side,
    year,
    nfr,
    pollutant,
    component,
    case
        when kind = 'own-estimate' then 'estimate'
        when kind in ('report', 'covered') or is_lowered then 'report'
        else 'production'
    end as part,
    if(part = 'estimate', covers, '') as covers,
    process,
    facility_id,
    if(is_lowered, null, share) as share,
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
from marked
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
