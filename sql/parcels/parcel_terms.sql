-- One row per parcel and pollutant: its report, or its production and the factor that it takes (equation 5).
with tier_1_factors as (
    -- One row per year, process and pollutant. A default for precious metals must not reach galvanising this way.
    select
        factors.year,
        nfr,
        processes.process,
        factors.pollutant,
        factors.factor_g_per_t
    from effective_factors as factors
    inner join processes using (nfr)
    semi join technology_mix as mix
        on
            factors.year = mix.year and factors.nfr = mix.nfr and factors.process = mix.process
            and factors.technology = mix.technology and factors.abatement = mix.abatement
    where
        factors.process = 'total' and factors.abatement = '' and not factors.is_share_of_pm25
        and processes.takes_tier_1
),

figures as (
    -- One row per figure at Tier 3.
    select distinct
        year,
        nfr,
        pollutant
    from product_coverage
),

chosen as (
    -- One row per parcel that produces or reports, and pollutant.
    select
        parcel,
        year,
        nfr,
        pollutant,
        process,
        parcels.facility_id,
        parcels.is_national,
        parcels.activity_t as listed_t,
        parcels.national_t,
        factors.* exclude (parcel, pollutant),
        reported.report_g,
        reported.is_covered_rest,
        categories.remainder,
        products.product is not null as has_reports,
        products.implied_g_per_t,
        tier_1.factor_g_per_t as tier_1_g_per_t,
        case
            when figures.pollutant is null or reported.parcel is not null then ''
            -- These follow other pollutants, whatever the setting.
            when factors.pm25_share is not null or factors.is_pah_sum then 'technology'
            when categories.remainder = 'implied' and products.implied_g_per_t is not null then 'implied'
            when categories.remainder = 'tier1' and exceeds(products.coverage, 0.9) and tier_1_g_per_t is not null
                then 'tier1'
            when factors.factor_process <> 'total' and factors.factor_g_per_t is not null then 'technology'
            when factors.is_own and factors.factor_g_per_t is not null then 'technology'
            when factors.factor_type = 'CS' then 'country-specific'
            when products.implied_g_per_t is not null then 'implied'
            when factors.factor_g_per_t is not null then 'default'
            else ''
        end as remainder_method,
        figures.pollutant is not null as is_tier_3
    from parcels
    inner join parcel_factors as factors using (parcel)
    inner join categories using (nfr)
    left join parcel_reports as reported using (parcel, pollutant)
    left join figures using (year, nfr, pollutant)
    left join product_coverage as products using (year, nfr, pollutant, product)
    left join tier_1_factors as tier_1 using (year, nfr, process, pollutant)
    where reported.parcel is not null or (parcels.is_national and parcels.activity_t > 0)
),

overfull as (
    -- One row per national amount and pollutant whose plants exceed the nation, within the tolerance. The silent ones give way.
    select
        year,
        nfr,
        process,
        pollutant,
        coalesce(sum(listed_t order by parcel) filter (where report_g is not null), 0) as reported_t,
        least(national_t / nullif(reported_t, 0), 1) as reported_scale,
        greatest(without_noise(national_t - reported_t, national_t), 0)
        / sum(listed_t order by parcel) filter (where report_g is null) as silent_scale,
        national_t / sum(listed_t order by parcel) as even_scale
    from chosen
    where is_national
    group by year, nfr, process, pollutant, national_t
    having exceeds(sum(listed_t), national_t)
)

select
    parcel,
    year,
    nfr,
    pollutant,
    process,
    facility_id,
    case
        when is_covered_rest then 'covered'
        when report_g is not null then 'report'
        when is_tier_3 then 'remainder'
        else 'estimate'
    end as kind,
    listed_t * coalesce(if(report_g is null, silent_scale, reported_scale), 1) as activity_t,
    case
        when report_g is not null then null
        when remainder_method = 'implied' then implied_g_per_t
        when remainder_method = 'tier1' then tier_1_g_per_t
        else chosen.factor_g_per_t
    end as factor_g_per_t,
    report_g,
    if(is_national, listed_t * coalesce(even_scale, 1) * chosen.factor_g_per_t, null) as lower_tier_g,
    is_national,
    pm25_share,
    is_own,
    is_not_applicable,
    if(is_tier_3, 3, tier) as tier,
    remainder_method,
    has_reports and remainder not in ('auto', remainder_method) and remainder_method <> ''
    and pm25_share is null and not is_pah_sum as is_fallback
from chosen
left join overfull using (year, nfr, process, pollutant)
