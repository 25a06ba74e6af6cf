-- One row per term of a figure that is a number or not. A plant keeps a term of its own at Tier 3, with a technology of
-- its own, or where it is capped; otherwise it is one with the rest. A report is one term, whatever it covers.
with shown as (
    -- One row per parcel, pollutant and component, with what tells it from the others.
    select
        terms.* replace (
            if(terms.kind <> 'estimate' or terms.is_own or terms.is_own_share, terms.facility_id, '') as facility_id
        ),
        terms.kind in ('report', 'covered') as is_reported,
        not is_reported and terms.remainder_method not in ('implied', 'tier1') as has_technology,
        case
            when has_technology then if(terms.is_own, parcels.plant_process, terms.process)
            when terms.remainder_method = 'tier1' then 'total'
        end as factor_process,
        case
            when has_technology then if(terms.is_own, parcels.own_technology, parcels.technology)
            when terms.remainder_method = 'tier1' then totals.default_technology
            else ''
        end as technology,
        if(has_technology, if(terms.is_own, parcels.own_abatement, parcels.abatement), '') as abatement,
        if(has_technology, if(terms.is_own, parcels.plant_origin, parcels.technology_origin), '') as technology_origin,
        if(has_technology and not terms.is_own, parcels.share, 1) as share,
        parcels.product,
        parcels.basis as plant_basis,
        parcels.origin as plant_origin,
        parcels.is_confidential as is_plant_confidential,
        share_factors.factor_id as pm25_share_id
    from final_terms as terms
    inner join parcels using (parcel)
    inner join processes as totals on terms.nfr = totals.nfr and totals.process = 'total'
    left join effective_factors as share_factors
        on
            terms.pm25_share is not null and share_factors.pollutant = 'BC'
            and terms.year = share_factors.year and terms.nfr = share_factors.nfr
            and share_factors.process = if(terms.is_own_share, parcels.plant_process, parcels.process)
            and share_factors.technology = if(terms.is_own_share, parcels.own_technology, parcels.technology)
            and share_factors.abatement = if(terms.is_own_share, parcels.own_abatement, parcels.abatement)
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
    factor_process,
    technology,
    abatement,
    technology_origin,
    factor_g_per_t,
    remainder_method,
    tier,
    remark,
    splice_ratio,
    overlap_years,
    pm25_share_id,
    joined(process, '+') as processes,
    min(product) as product,
    max(share) as share,
    if(count(activity_t) = count(*), sum(activity_t order by parcel), null) as activity_t,
    sum(emission_g order by parcel) as emission_g,
    max(pm25_share) as pm25_share,
    bool_and(is_not_applicable) as is_not_applicable,
    joined(plant_basis, '+') as plant_basis,
    joined(plant_origin, '; ') as plant_origin,
    bool_or(has_confidential_splice or (facility_id <> '' and is_plant_confidential)) as is_confidential
from shown
-- Production without a factor matters only where it is a part of the nation's.
where emission_g is not null or is_national
group by all
