-- One row per year, category, pollutant and process of a spliced category, with its figure at Tier 3 and below it.
-- A process is at Tier 3 where a report of it is used, or where its remainder takes a factor because of reports.
-- `is_elsewhere` says that reports cover all of it, and that all of them go to other categories.
with estimated as (
    -- One row per parcel and pollutant.
    select
        term.*,
        term.activity_t * term.factor_g_per_t as estimate_g,
        pollutants.capped_with,
        categories.splice,
        if(categories.cap_at_threshold, silent.threshold_g, null) as threshold_g
    from parcel_terms as term
    inner join categories using (nfr)
    inner join pollutants using (pollutant)
    left join silent_plants as silent
        on
            term.year = silent.year and term.facility_id = silent.facility_id
            and pollutants.capped_with = silent.pollutant
    -- The threshold is the site's, so its categories without a splice count towards it.
    where term.pm25_share is null and (categories.splice = 'overlap' or term.facility_id <> '')
    qualify bool_or(categories.splice = 'overlap') over (partition by term.facility_id)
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
    bool_and(kind = 'covered' or (kind = 'report' and report_share = 0 and capped.sent_to <> '')) as is_elsewhere,
    is_elsewhere or bool_or((kind = 'report' and has_share) or is_inferred) as is_tier_3,
    min(nullif(capped.sent_to, '')) as sent_to,
    sum(coalesce(report_g, capped_g) order by parcel) as emission_g,
    sum(lower_tier_g order by parcel) as lower_tier_g,
    national_amounts.national_t,
    national_amounts.is_confidential or bool_or(parcels.is_confidential) as is_confidential
from capped
inner join national_amounts using (year, nfr, process)
inner join parcels using (parcel, year, nfr, process)
anti join displaced_figures using (year, nfr, pollutant)
where national_amounts.national_t > 0 and capped.splice = 'overlap'
group by year, nfr, pollutant, process, national_amounts.national_t, national_amounts.is_confidential
