-- One row per figure and technology that produces but has no factor, with its share of production.
with produced as (
    -- One row per year and category.
    select
        year,
        nfr,
        sum(national_t order by process) as national_t
    from national_amounts
    group by all
)

select
    year,
    nfr,
    pollutant,
    terms.process,
    terms.technology,
    sum(terms.activity_t order by terms.activity_t) / produced.national_t as share,
    emissions.value is not null as is_beside_number
from terms
inner join emissions using (year, nfr, pollutant)
inner join produced using (year, nfr)
where
    terms.kind = 'not-estimated' and emissions.key_origin = ''
    and (is_beside_number or (emissions.notation = 'NE' and (nfr, pollutant) in (
        select (defaults.nfr, defaults.pollutant) from guidebook_factors as defaults
    )))
group by year, nfr, pollutant, terms.process, terms.technology, produced.national_t, emissions.value
