-- One row per parcel and pollutant, with silent plants held to the threshold (cap_at_threshold = true).
select * from with_caps(tied_terms, silent_estimates, pollutants, categories)
