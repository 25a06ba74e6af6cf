-- One row per term of a figure, with all that explains it and all that its uncertainty needs.
with pm25_shares as (
    -- One row per year and factor that is a share of PM2.5.
    select distinct
        year,
        factor_id,
        factor_origin,
        lower_ratio,
        upper_ratio,
        interval_basis
    from effective_factors
    where is_share_of_pm25
),

confidential_years as (
    -- One row per year and category with a confidential national amount.
    select distinct
        year,
        nfr
    from national_amounts
    where is_confidential
),

estimates as (
    -- One row per term that is production × a factor, or lacks the factor.
    select
        terms.year,
        terms.nfr,
        terms.pollutant,
        terms.component,
        case
            when terms.emission_g is not null then terms.kind
            when terms.is_not_applicable then 'not-applicable'
            else 'not-estimated'
        end as kind,
        terms.counted_in as process,
        terms.technology,
        terms.abatement,
        terms.facility_id,
        terms.share,
        terms.activity_t,
        if(terms.facility_id = '', national_amounts.activity_basis, terms.plant_basis) as activity_basis,
        if(terms.facility_id = '', national_amounts.activity_origin, terms.plant_origin) as activity_origin,
        national_amounts.activity_id,
        national_amounts.activity_pct,
        national_amounts.activity_interval_basis,
        terms.factor_g_per_t,
        terms.emission_g,
        if(terms.emission_g is null, null, terms.tier) as tier,
        terms.remainder_method,
        terms.splice_ratio,
        terms.overlap_years is not null and terms.emission_g is not null as is_spliced,
        terms.remainder_method = 'implied' or (is_spliced and terms.splice_ratio is null) as is_from_reports,
        if(is_from_reports, 'PS', factors.factor_type) as factor_type,
        factors.unabated_g_per_t,
        factors.efficiency,
        factors.efficiency_origin,
        factors.factor_printed,
        factors.factor_source,
        factors.factor_origin,
        terms.technology_origin,
        concat_ws('; ', 'spliced to ' || if(is_spliced, terms.overlap_years, null), nullif(terms.remark, '')) as remark,
        -- In a spliced year the lower-tier factor cancels, and the reports' error takes its place.
        case
            when is_spliced then concat_ws(':', terms.nfr, 'splice', terms.counted_in, terms.of_pollutant)
            when is_from_reports
                then concat_ws(':', terms.nfr, 'implied', terms.year, terms.product, terms.of_pollutant)
            else factors.factor_id
        end as factor_id,
        if(
            is_spliced,
            greatest(1 - settings.report_pct / 100, 0),
            coalesce(factors.lower_ratio, 1 - settings.factor_lower_pct / 100)
        ) as lower_ratio,
        if(
            is_spliced,
            1 + settings.report_pct / 100,
            coalesce(factors.upper_ratio, 1 + settings.factor_upper_pct / 100)
        ) as upper_ratio,
        if(is_spliced or is_from_reports, 'default', factors.interval_basis) as interval_basis,
        factors.coarse_share,
        factors.medium_share,
        terms.pm25_share,
        terms.pm25_share_id,
        terms.is_confidential,
        national_amounts.is_confidential as is_national_confidential
    from merged_terms as terms
    inner join national_amounts on terms.year = national_amounts.year and terms.nfr = national_amounts.nfr and terms.counted_in = national_amounts.process
    cross join settings
    left join effective_factors as factors
        on
            terms.year = factors.year and terms.nfr = factors.nfr and terms.factor_process = factors.process
            and terms.technology = factors.technology and terms.abatement = factors.abatement
            and terms.of_pollutant = factors.pollutant
    where terms.kind <> 'report'
),

reported as (
    -- One row per report that is used.
    select
        terms.year,
        terms.nfr,
        terms.pollutant,
        terms.component,
        'report' as kind,
        terms.processes as process,
        terms.facility_id,
        reports.share,
        reports.sent_to,
        terms.activity_t,
        terms.plant_basis as activity_basis,
        terms.plant_origin as activity_origin,
        0 as activity_pct,
        terms.emission_g,
        3 as tier,
        'PS' as factor_type,
        reports.factor_origin,
        reports.remark,
        reports.report_origin,
        concat_ws(':', terms.nfr, 'report', terms.year, terms.facility_id, terms.of_pollutant) as factor_id,
        greatest(1 - settings.report_pct / 100, 0) as lower_ratio,
        1 + settings.report_pct / 100 as upper_ratio,
        'default' as interval_basis,
        terms.pm25_share,
        terms.pm25_share_id,
        terms.is_confidential,
        confidential_years.nfr is not null as is_national_confidential
    from merged_terms as terms
    inner join reports
        on
            terms.year = reports.year and terms.nfr = reports.nfr and terms.of_pollutant = reports.pollutant
            and terms.facility_id = reports.facility_id
    cross join settings
    left join confidential_years on terms.year = confidential_years.year and terms.nfr = confidential_years.nfr
    where terms.kind = 'report'
),

all_terms as (
    -- One row per term.
    select * exclude (is_from_reports) from estimates
    union all by name
    select * from reported
)

select
    all_terms.* exclude (is_national_confidential) replace (
        coalesce(all_terms.is_spliced, false) as is_spliced,
        -- Beside a confidential part, the other parts would give it away by difference.
        all_terms.is_national_confidential
        or bool_or(all_terms.is_confidential or (coalesce(all_terms.tier, 0) = 3 and is_national_confidential))
            over figure as is_confidential
    ),
    pm25_shares.factor_origin as pm25_share_origin,
    pm25_shares.lower_ratio as pm25_share_lower_ratio,
    pm25_shares.upper_ratio as pm25_share_upper_ratio,
    pm25_shares.interval_basis as pm25_share_interval_basis
from all_terms
left join pm25_shares on all_terms.year = pm25_shares.year and all_terms.pm25_share_id = pm25_shares.factor_id
window figure as (partition by all_terms.year, all_terms.nfr, all_terms.pollutant)
