-- One row per year, category, pollutant and process of a spliced category, with its figure at Tier 3 and below it.
-- `has_reports` says that a report has a share in the process, or gives its remainder a factor. `is_elsewhere` says
-- that reports cover all of it, and that all of them go to other categories.
with wanted as (
    -- One row per parcel and pollutant. A threshold is the site's, so a plant's other categories count towards it.
    select parcel_terms.*
    from parcel_terms
    inner join categories using (nfr)
    where categories.splice = 'overlap' or parcel_terms.facility_id <> ''
    qualify bool_or(categories.splice = 'overlap') over (partition by parcel_terms.facility_id)
),

held as (
    -- The same rows go through the steps that follow a splice, so that a year of the overlap is as it is published.
    select * from with_dust_held(wanted, pollutants)
),

tied as (
    -- The same rows, with PAH4 tied to its parts.
    select * from with_pahs_tied(held, pollutants, set_keys)
),

above as (
    -- One row per silent plant and pollutant above the threshold.
    select * from above_threshold(tied, silent_plants, categories)
),

capped as (
    -- The same rows, with silent plants held to the threshold.
    select * from with_caps(tied, above, pollutants, categories)
),

counted as (
    -- A plant that made nothing has no term of PAH4, but the PAHs that it reports are a part of that figure.
    select * from capped
    union all by name
    select part.* replace ('PAH4' as pollutant, false as has_share, null as lower_tier_g)
    from capped as part
    inner join pollutants using (pollutant)
    anti join set_keys using (year, nfr, pollutant)
    anti join capped as whole on part.parcel = whole.parcel and whole.pollutant = 'PAH4'
    where pollutants.kind = 'pah' and part.is_national
)

select
    year,
    nfr,
    pollutant,
    process,
    bool_and(term.kind = 'covered' or (term.kind = 'report' and term.report_share = 0 and term.sent_to <> ''))
        as is_elsewhere,
    bool_or((term.kind = 'report' and term.has_share) or term.is_inferred) as has_reports,
    is_elsewhere or has_reports as is_tier_3,
    min(nullif(term.sent_to, '')) as sent_to,
    sum(coalesce(term.report_g, term.activity_t * term.factor_g_per_t) order by parcel) as emission_g,
    sum(term.lower_tier_g order by parcel) as lower_tier_g,
    national_amounts.national_t,
    national_amounts.is_confidential or bool_or(parcels.is_confidential) as is_confidential
from counted as term
inner join categories using (nfr)
inner join national_amounts using (year, nfr, process)
inner join parcels using (parcel, year, nfr, process)
anti join displaced_figures using (year, nfr, pollutant)
where national_amounts.national_t > 0 and categories.splice = 'overlap' and term.pm25_share is null
group by year, nfr, pollutant, process, national_amounts.national_t, national_amounts.is_confidential
