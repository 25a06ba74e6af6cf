-- Releases to air that stand twice, with different amounts.
select
    year,
    facility_id,
    pollutant,
    arg_min(written, amount_g) as low,
    arg_min(origin, amount_g) as low_origin,
    arg_max(written, amount_g) as high,
    arg_max(file, amount_g) as file,
    arg_max(releases.row, amount_g) as file_row
from releases
semi join pollutants using (pollutant)
where medium = 'air' and unusable = ''
group by all
having max(amount_g) > min(amount_g) * (1 + 1e-9)
