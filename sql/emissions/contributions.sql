-- One row per term of a figure that is a number. Production without a factor stands here too, as 0.
select
    year,
    nfr,
    pollutant,
    row_number() over (
        partition by year, nfr, pollutant
        order by
            terms.component, terms.kind <> 'report', terms.kind = 'own-estimate', terms.process, terms.facility_id,
            terms.technology, terms.abatement, terms.remainder_method, terms.pm25_share_id, terms.activity_t,
            terms.covers = 'extra', terms.emission_g, terms.factor_id
    ) as term,
    coalesce(terms.emission_g, 0) / pollutants.unit_g as value,
    terms.uncapped_g / pollutants.unit_g as uncapped_value,
    pollutants.unit,
    plant_names.facility_name,
    terms.* exclude (year, nfr, pollutant, of_pollutant, emission_g, uncapped_g)
from terms
inner join pollutants using (pollutant)
inner join emissions using (year, nfr, pollutant)
left join plant_names using (facility_id)
where emissions.value is not null
