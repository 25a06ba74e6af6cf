-- One row per year, category, pollutant and process of a spliced category, with its figure at Tier 3 and below it.
-- A process is at Tier 3 where a report of it is used, or where its remainder takes a factor because of reports.
with estimated as (
    -- One row per parcel and pollutant.
    select
        terms.*,
        terms.activity_t * terms.factor_g_per_t as estimate_g,
        pollutants.capped_with,
        categories.splice,
        if(categories.cap_at_threshold, silent.threshold_g, null) as threshold_g
    from parcel_terms as terms
    inner join categories using (nfr)
    inner join pollutants using (pollutant)
    left join silent_plants as silent
        on
            terms.year = silent.year and terms.facility_id = silent.facility_id
            and pollutants.capped_with = silent.pollutant
    -- The threshold is the site's, so its categories without a splice count towards it.
    where terms.pm25_share is null and (categories.splice = 'overlap' or terms.facility_id <> '')
    qualify bool_or(categories.splice = 'overlap') over (partition by terms.facility_id)
),

capped as (
    -- The same rows, with a silent plant's estimate held to the threshold, as it will be in the figure.
    select
        *,
        estimate_g * cap_scale(
            sum(estimate_g) filter (where pollutant = capped_with) over (partition by year, facility_id, capped_with),
            threshold_g
        ) as capped_g
    from estimated
)

select
    year,
    nfr,
    pollutant,
    process,
    bool_or(report_g is not null or remainder_method in ('implied', 'tier1')) as is_tier_3,
    sum(coalesce(report_g, capped_g) order by parcel) as emission_g,
    sum(lower_tier_g order by parcel) as lower_tier_g,
    national_amounts.national_t,
    national_amounts.is_confidential or bool_or(parcels.is_confidential) as is_confidential
from capped
inner join national_amounts using (year, nfr, process)
inner join parcels using (parcel, year, nfr, process)
anti join set_keys using (year, nfr, pollutant)
where national_amounts.national_t > 0 and capped.splice = 'overlap'
group by year, nfr, pollutant, process, national_amounts.national_t, national_amounts.is_confidential
