-- One row per computed term. A plant keeps a term of its own at Tier 3, where it has a factor or technology of its own,
-- where it is capped and where it reports a combustion pollutant. Otherwise it is one term with the rest. A report is
-- one term, whatever it covers.
with shown as (
    -- One row per parcel, pollutant and component, with what tells it from the others.
    select
        term.* replace (
            if(
                term.kind <> 'estimate' or term.is_of_plant or term.is_share_of_plant or term.is_combustion,
                term.facility_id,
                ''
            ) as facility_id
        ),
        term.kind not in ('report', 'covered') and term.remainder_method not in ('implied', 'tier1') as has_technology,
        case
            when has_technology then term.factor_process
            when term.remainder_method = 'tier1' then 'total'
        end as shown_process,
        case
            when has_technology then term.factor_technology
            when term.remainder_method = 'tier1' then totals.default_technology
            else ''
        end as technology,
        if(has_technology, term.factor_abatement, '') as abatement,
        term.is_of_plant and parcels.has_own_technology as is_listed_technology,
        if(has_technology, if(is_listed_technology, parcels.plant_origin, parcels.technology_origin), '')
            as technology_origin,
        if(has_technology and not is_listed_technology, parcels.share, 1) as share,
        parcels.basis as plant_basis,
        parcels.is_from_national,
        parcels.origin as plant_origin,
        parcels.is_confidential as is_plant_confidential
    from final_terms as term
    inner join parcels using (parcel)
    inner join processes as totals on term.nfr = totals.nfr and totals.process = 'total'
)

select
    year,
    nfr,
    pollutant,
    component,
    of_pollutant,
    kind,
    facility_id,
    if(kind = 'report', '', process) as counted_in,
    shown_process as factor_process,
    if(has_technology, factor_facility_id, '') as factor_facility_id,
    technology,
    abatement,
    technology_origin,
    factor_g_per_t,
    remainder_method,
    if(remainder_method = 'implied', scope, '') as implied_scope,
    tier,
    remark,
    assumptions,
    is_spliced,
    splice_ratio,
    splice_spread,
    pm25_share_id,
    sent_to,
    report_share,
    report_origin,
    ratio_origin,
    joined(process, '+') as processes,
    max(share) as share,
    if(count(activity_t) = count(*), sum(activity_t order by parcel), null) as activity_t,
    sum(emission_g order by parcel) as emission_g,
    sum(uncapped_g order by parcel) as uncapped_g,
    max(pm25_share) as pm25_share,
    bool_and(is_not_applicable) as is_not_applicable,
    joined(plant_basis, '+') as plant_basis,
    bool_or(facility_id <> '' and plant_basis not in ('given', 'missing')) as is_production_assumed,
    bool_or(facility_id = '' or is_from_national) as is_from_national,
    joined(plant_origin, '; ') as plant_origin,
    bool_or(has_confidential_splice or (facility_id <> '' and is_plant_confidential)) as is_confidential
from shown
-- Production without a factor matters only where it is a part of the nation's.
where emission_g is not null or is_national
group by all
