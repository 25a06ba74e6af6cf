-- The terms, with those of the four PAHs standing for PAH4 wherever one of them is a number.
with pah_terms as (
    select terms.*
    from terms
    inner join pollutants using (pollutant)
    anti join set_keys using (year, nfr, pollutant)
    where pollutants.kind = 'pah'
    qualify count(terms.emission_g) over (partition by terms.year, terms.nfr, terms.pollutant) > 0
)

select
    *,
    pollutant as component
from terms
where pollutant <> 'PAH4' or (year, nfr) not in (select (pah.year, pah.nfr) from pah_terms as pah)
union all
select
    * replace ('PAH4' as pollutant),
    pollutant as component
from pah_terms
