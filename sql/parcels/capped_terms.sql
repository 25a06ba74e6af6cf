-- One row per parcel, pollutant and component, with silent plants held to the threshold (cap_at_threshold = true).
-- The other dust falls with PM10.
select
    terms.* replace (
        terms.factor_g_per_t * cap_scale(above.estimate_g, above.threshold_g) as factor_g_per_t,
        if(above.threshold_g is null, terms.kind, 'capped') as kind
    ),
    case
        when above.pollutant = terms.pollutant
            then printf('capped at the threshold of %.12g kg', above.threshold_g / 1e3)
        when above.pollutant is not null then printf('lowered in proportion to its capped %s', above.pollutant)
        else ''
    end as remark
from terms_with_pah4 as terms
inner join pollutants using (pollutant)
inner join categories using (nfr)
left join silent_estimates as above
    on
        terms.year = above.year and terms.facility_id = above.facility_id and pollutants.capped_with = above.pollutant
        and categories.cap_at_threshold and terms.factor_g_per_t is not null
