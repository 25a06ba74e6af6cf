-- Corrections whose release has changed or gone.
select
    corrections.* rename (row as file_row),
    releases.written as now_written,
    releases.origin as now_origin
from corrections
left join releases
    on
        corrections.year = releases.year and corrections.facility_id = releases.facility_id
        and corrections.pollutant = releases.pollutant and releases.medium = 'air' and releases.amount_g is not null
where releases.amount_g is null or abs(releases.amount_g - corrections.reported_g) > 1e-9 * corrections.reported_g
