-- One row per year and category at Tier 1 whose factors cover a whole works, so that no other process is added.
select distinct
    year,
    nfr
from national_production
inner join categories using (nfr)
where
    categories.total_covers_all and national_production.amount_t > 0
    and (national_production.process = 'total' or (categories.tier = 1 and national_production.is_summed))
