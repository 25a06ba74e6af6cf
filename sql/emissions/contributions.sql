-- One row per term of a figure that is a number. Production without a factor stands here too, as 0.
select
    year,
    nfr,
    pollutant,
    row_number() over (
        partition by year, nfr, pollutant
        order by
            t.component, t.kind <> 'report', t.process, t.facility_id, t.technology, t.abatement, t.remainder_method
    ) as term,
    coalesce(t.emission_g, 0) / pollutants.unit_g as value,
    pollutants.unit,
    t.* exclude (year, nfr, pollutant, emission_g)
from terms_with_pah as t
inner join pollutants using (pollutant)
inner join emissions as e using (year, nfr, pollutant)
where e.value is not null
