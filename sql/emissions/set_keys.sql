-- One row per year, category and pollutant for which the compiler has set a notation key.
select
    calendar.year,
    k.nfr,
    k.pollutant,
    k.notation,
    k.included_in,
    k.explanation,
    k.origin
from notation_keys as k
inner join calendar on within(calendar.year, k.first_year, k.last_year)
