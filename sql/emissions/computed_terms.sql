-- One row per term that is computed from production or a report, with all that explains it and all that its uncertainty
-- needs.
with confidential_years as (
    -- One row per year and category with a confidential national amount.
    select distinct
        year,
        nfr
    from national_amounts
    where is_confidential
),

assumed_plants as (
    -- One row per figure and process in which a plant of assumed production has a term. The rest depends on that too.
    select distinct
        year,
        nfr,
        pollutant,
        unnest(string_split(processes, '+')) as counted_in
    from merged_terms
    where is_production_assumed
),

by_factor as (
    -- One row per term that is production × a factor, or lacks the factor.
    select
        term.year,
        term.nfr,
        term.pollutant,
        term.component,
        term.of_pollutant,
        case
            when term.emission_g is not null then term.kind
            when term.is_not_applicable then 'not-applicable'
            else 'not-estimated'
        end as kind,
        term.counted_in as process,
        term.technology,
        term.abatement,
        term.facility_id,
        term.share,
        term.sent_to,
        term.activity_t,
        if(term.facility_id = '', nation.activity_basis, term.plant_basis) as activity_basis,
        if(term.facility_id = '', nation.activity_origin, term.plant_origin) as activity_origin,
        nation.activity_process,
        nation.activity_id,
        nation.activity_pct,
        nation.activity_interval_basis,
        if(term.is_from_national, nation.filled_years, null) as filled_years,
        term.factor_g_per_t,
        term.emission_g,
        term.uncapped_g,
        if(term.emission_g is null, null, term.tier) as tier,
        term.remainder_method,
        term.splice_ratio,
        term.splice_spread,
        term.is_spliced and term.emission_g is not null as is_spliced,
        term.remainder_method = 'implied' or (term.is_spliced and term.splice_ratio is null) as is_from_reports,
        if(is_from_reports, 'PS', factor.factor_type) as factor_type,
        factor.is_own_factor and not is_from_reports as is_own_factor,
        factor.unabated_g_per_t,
        factor.efficiency,
        factor.efficiency_origin,
        factor.factor_printed,
        factor.factor_table,
        factor.factor_source,
        factor.factor_origin,
        term.technology_origin,
        term.report_origin,
        term.remark,
        case
            when term.emission_g is null or term.kind = 'covered' then ''
            else assuming(
                assuming(term.assumptions, 'filled', term.is_from_national and nation.filled_years is not null),
                'plant-production',
                term.is_production_assumed or (term.facility_id = '' and assumed_plants.counted_in is not null)
            )
        end as assumptions,
        -- In a spliced year the lower-tier factor cancels, and the reports' error takes its place.
        case
            when term.is_spliced then concat_ws(':', term.nfr, 'splice', term.counted_in, term.of_pollutant)
            when is_from_reports
                then concat_ws(':', term.nfr, 'implied', term.year, term.implied_scope, term.of_pollutant)
            else factor.factor_id
        end as factor_id,
        if(
            term.is_spliced,
            greatest(1 - settings.report_pct / 100, 0),
            coalesce(factor.lower_ratio, 1 - settings.factor_lower_pct / 100)
        ) as lower_ratio,
        if(
            term.is_spliced,
            1 + settings.report_pct / 100,
            coalesce(factor.upper_ratio, 1 + settings.factor_upper_pct / 100)
        ) as upper_ratio,
        if(term.is_spliced or is_from_reports, 'default', factor.interval_basis) as interval_basis,
        factor.coarse_share,
        factor.medium_share,
        term.pm25_share,
        term.pm25_share_id,
        term.is_confidential,
        coalesce(nation.is_confidential, false) as is_national_confidential
    from merged_terms as term
    left join assumed_plants using (year, nfr, pollutant, counted_in)
    cross join settings
    left join national_amounts as nation
        on term.year = nation.year and term.nfr = nation.nfr and term.counted_in = nation.process
    left join effective_factors as factor
        on
            term.year = factor.year and term.nfr = factor.nfr and term.factor_process = factor.process
            and term.technology = factor.technology and term.abatement = factor.abatement
            and term.factor_facility_id = factor.facility_id and term.of_pollutant = factor.pollutant
    where term.kind <> 'report'
),

reported as (
    -- One row per report that is used.
    select
        year,
        nfr,
        term.pollutant,
        term.component,
        term.of_pollutant,
        term.kind,
        term.processes as process,
        term.facility_id,
        term.report_share as share,
        term.sent_to,
        term.activity_t,
        term.plant_basis as activity_basis,
        term.plant_origin as activity_origin,
        term.emission_g,
        term.ratio_origin as factor_origin,
        term.remark,
        term.report_origin,
        assuming(term.assumptions, 'plant-production', term.is_production_assumed) as assumptions,
        term.pm25_share,
        term.pm25_share_id,
        term.is_confidential,
        confidential_years.nfr is not null as is_national_confidential
    from merged_terms as term
    left join confidential_years using (year, nfr)
    where term.kind = 'report'
)

select * exclude (is_from_reports) from by_factor
union all by name
select * from as_reports(reported, settings)
