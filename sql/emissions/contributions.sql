-- One row per term of a figure that is a number. Production without a factor stands here too, as 0.
select
    year,
    nfr,
    pollutant,
    row_number() over (
        partition by year, nfr, pollutant
        order by
            terms.component, terms.kind <> 'report', terms.process, terms.facility_id, terms.technology,
            terms.abatement, terms.remainder_method, terms.pm25_share_id, terms.activity_t, terms.emission_g
    ) as term,
    coalesce(terms.emission_g, 0) / pollutants.unit_g as value,
    pollutants.unit,
    terms.* exclude (year, nfr, pollutant, emission_g, sent_to)
from terms
inner join pollutants using (pollutant)
inner join emissions using (year, nfr, pollutant)
where emissions.value is not null
