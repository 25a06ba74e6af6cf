-- One row per parcel, pollutant and component. A parcel's PAH4 is its report; else the terms of the four PAHs, where
-- any of them is a number; else its own factor.
with pah_terms as (
    -- One row per parcel without a report of PAH4, and PAH that is a number.
    select
        pah.* replace (
            -- Where PAH4 is spliced to its own reports, that ratio takes the place of each PAH's.
            if(total.splice_ratio is null, pah.factor_g_per_t, pah.unspliced_g_per_t * total.splice_ratio)
                as factor_g_per_t,
            if(pah.report_g is null, coalesce(total.splice_ratio, pah.splice_ratio), null) as splice_ratio,
            if(pah.report_g is null and total.splice_ratio is not null, total.overlap_years, pah.overlap_years)
                as overlap_years,
            pah.has_confidential_splice or coalesce(total.has_confidential_splice, false) as has_confidential_splice,
            if(pah.kind = 'estimate' and total.kind = 'remainder', 'remainder', pah.kind) as kind,
            if(pah.kind = 'estimate' and total.kind = 'remainder', 'technology', pah.remainder_method)
                as remainder_method,
            -- The plants may have shrunk to fit the nation by another scale for PAH4.
            if(pah.report_g is null and pah.kind = 'estimate', total.activity_t, pah.activity_t) as activity_t,
            false as is_fallback
        )
    from spliced_terms as pah
    inner join pollutants using (pollutant)
    anti join set_keys using (year, nfr, pollutant)
    left join spliced_terms as total on pah.parcel = total.parcel and total.pollutant = 'PAH4'
    where
        pollutants.kind = 'pah' and total.report_g is null
        and coalesce(pah.report_g, if(total.splice_ratio is null, pah.factor_g_per_t, pah.unspliced_g_per_t))
        is not null
)

select
    *,
    pollutant as component
from spliced_terms
where pollutant <> 'PAH4' or parcel not in (select pah.parcel from pah_terms as pah)
union all by name
select
    * replace ('PAH4' as pollutant),
    pollutant as component
from pah_terms
