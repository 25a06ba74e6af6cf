-- Corrections whose release has changed or gone.
select
    c.*,
    r.written as now_written,
    r.origin as now_origin
from corrections as c
left join releases as r
    on
        c.year = r.year and c.facility_id = r.facility_id and c.pollutant = r.pollutant and r.medium = 'air'
        and r.amount_g is not null
where r.amount_g is null or abs(r.amount_g - c.reported_g) > 1e-9 * c.reported_g
