-- One row per year, silent plant and pollutant whose estimate, over all its categories, is above the threshold.
select * from above_threshold(tied_terms, silent_plants, categories)
