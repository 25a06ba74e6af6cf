-- One row per figure, product and factor that its remainder takes, where the product has a report.
select
    year,
    nfr,
    pollutant,
    product,
    terms.remainder_method,
    bool_or(terms.is_fallback) as is_fallback,
    products.coverage,
    sum(terms.activity_t order by parcel) as remainder_t
from final_terms as terms
inner join parcels using (parcel, year, nfr)
inner join product_coverage as products using (year, nfr, pollutant, product)
inner join emissions using (year, nfr, pollutant)
where terms.remainder_method <> '' and terms.of_pollutant = pollutant and emissions.value is not null
group by all
