-- One row per year, category and pollutant for which the compiler has set a notation key.
select
    reported_years.year,
    notation_keys.nfr,
    notation_keys.pollutant,
    notation_keys.notation,
    notation_keys.included_in,
    notation_keys.explanation,
    notation_keys.origin
from notation_keys
inner join reported_years on within(reported_years.year, notation_keys.first_year, notation_keys.last_year)
