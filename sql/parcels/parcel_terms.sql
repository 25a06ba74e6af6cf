-- One row per parcel and pollutant: its report, or its production and the factor that it takes (equation 5).
with marked as (
    -- One row per parcel and pollutant. What a category keeps of a combustion report is still its estimate.
    select
        *,
        coalesce(is_combustion and is_national and factor_g_per_t is not null, false) as is_kept,
        report_g is not null and not is_kept as is_reported
    from remainder_factors
),

overfull as (
    -- One row per national amount and pollutant whose plants make more than the nation, within the tolerance. The
    -- plants without a report are scaled down first, so that production is held once.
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
    from marked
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
        when is_kept then 'estimate'
        when is_covered_rest or is_combustion then 'covered'
        when is_reported then 'report'
        when is_tier_3 then 'remainder'
        else 'estimate'
    end as kind,
    listed_t * coalesce(if(marked.report_g is null, silent_scale, reported_scale), 1) as activity_t,
    case
        when is_kept then marked.report_g / nullif(activity_t, 0)
        when not is_reported then remainder_g_per_t
    end as factor_g_per_t,
    if(is_reported, marked.report_g, null) as report_g,
    if(is_national, listed_t * coalesce(even_scale, 1) * marked.factor_g_per_t, null) as lower_tier_g,
    if(is_tier_3 and is_combustion is not true, 3, tier) as tier,
    remainder_method in ('implied', 'tier1') as is_inferred,
    case
        when is_kept and differs(marked.report_g, listed_t * marked.factor_g_per_t)
            then 'lowered to the report of the plant, so that nothing of it goes to ' || sent_to
        when is_kept then 'the rest of the report of the plant goes to ' || sent_to
        when is_scaled_to_pah4 and not is_reported and not is_inferred then 'scaled to fit PAH4'
        else coalesce(marked.remark, '')
    end as remark,
    assuming(
        assuming(marked.assumptions, 'implied', remainder_method = 'implied'),
        'derived',
        is_scaled_to_pah4 and not is_reported and not is_inferred
    ) as assumptions,
    coalesce(is_combustion, false) as is_combustion,
    coalesce(has_share, false) as has_share,
    coalesce(sent_to, '') as sent_to,
    report_share,
    report_origin,
    ratio_origin,
    is_national,
    pm25_share,
    untied_g_per_t,
    is_pah_sum,
    is_of_plant,
    is_own_factor,
    is_not_applicable,
    factor_process,
    factor_technology,
    factor_abatement,
    factor_facility_id,
    remainder_method,
    scope,
    coverage,
    is_fallback
from marked
left join overfull using (year, nfr, process, pollutant)
