-- One row per year, silent plant and pollutant whose estimate, over all its categories, is above the threshold.
select
    year,
    facility_id,
    pollutant,
    sum(term.activity_t * term.factor_g_per_t order by term.parcel) as estimate_g,
    silent.threshold_g,
    list(term.nfr) filter (where not categories.cap_at_threshold and term.factor_g_per_t > 0) as uncapped_categories
from tied_terms as term
inner join silent_plants as silent using (year, facility_id, pollutant)
inner join categories using (nfr)
group by year, facility_id, pollutant, silent.threshold_g
having exceeds(estimate_g, silent.threshold_g)
