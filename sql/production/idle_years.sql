-- One row per year and category in which the nation is known to have produced nothing.
select
    year,
    nfr
from national_production
group by year, nfr
having max(amount_t) = 0 and not bool_or(notation <> '' or may_produce)
