-- One row per listed plant, with the name of its latest row in facilities.
select
    facility_id,
    arg_max(name, (coalesce(last_year, 9999), name)) as facility_name
from facilities
group by all
