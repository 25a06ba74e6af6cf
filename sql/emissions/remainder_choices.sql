-- One row per figure, product or process with a report, and factor that its remainder takes.
select
    year,
    nfr,
    pollutant,
    term.scope as product,
    term.remainder_method,
    bool_or(term.is_fallback) as is_fallback,
    min(term.coverage) as coverage,
    sum(term.activity_t order by term.parcel) as remainder_t
from final_terms as term
inner join emissions using (year, nfr, pollutant)
anti join displaced_figures using (year, nfr, pollutant)
where
    term.remainder_method <> '' and term.scope is not null and term.of_pollutant = pollutant
    and emissions.value is not null
group by all
