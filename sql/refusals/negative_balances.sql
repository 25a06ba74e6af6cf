-- Carbon balances that recover more carbon than goes in.
select
    year,
    facility_id,
    arg_min(file, co2_t) as file,
    arg_min(file_row, co2_t) as file_row
from carbon_rows
where source = 'process'
group by all
having without_noise(sum(co2_t), max(co2_t)) < 0
