-- The terms of plants and of the national balance. `is_national` marks those that enter the national figure.
select
    plant_process_co2.*,
    -- A plant of unknown production cannot be taken out of the nation's, and would count twice.
    case
        when co2_years.has_balance then facility_id = ''
        when not co2_years.has_national then true
        when lead_sites.year is null or (co2_years.has_only_zeros and plant_process_co2.activity_t = 0) then false
        else co2_years.covers_all or (lead_sites.production_t is not null and lead_sites.is_placed)
    end as is_national
from plant_process_co2
inner join co2_years using (year)
left join lead_sites using (year, facility_id)
