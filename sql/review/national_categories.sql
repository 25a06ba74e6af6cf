-- One row per year, source category and pollutant of `national`: without memo items, fuel-used rows and totals.
select
    year,
    nfr,
    pollutant,
    value_g
from national
where kind = 'category'
