-- One row per compared figure and kind of the compiler's estimates in it. Why an estimate changed is not known, but an
-- extra source that only one side has is a change of scope.
select
    year,
    nfr,
    pollutant,
    covers,
    sum(compared_terms.value order by compared_terms.value) filter (where side = 'previous') as old_value,
    sum(compared_terms.value order by compared_terms.value) filter (where side = 'current') as new_value,
    coalesce(without_noise(new_value - old_value, old_value), 0) as unattributed,
    case when old_value is null then new_value when new_value is null then -old_value else 0 end as by_scope
from compared_terms
inner join compared_figures using (year, nfr, pollutant)
where compared_figures.split = 'terms' and compared_terms.part = 'estimate'
group by year, nfr, pollutant, covers
