-- One row per year and plant that makes lead, with all its processes together.
select
    year,
    nfr,
    facility_id,
    if(count(production_t) = count(*), sum(production_t order by process), null) as production_t,
    sum(capacity_t order by process) as capacity_t,
    bool_and(is_placed) as is_placed,
    bool_or(is_confidential) as is_confidential,
    -- The error is that of its largest process.
    first(activity_id order by lead_plants.production_t desc, process asc) as activity_id,
    first(activity_process order by lead_plants.production_t desc, process asc) as activity_process,
    first(activity_pct order by lead_plants.production_t desc, process asc) as activity_pct,
    first(activity_interval_basis order by lead_plants.production_t desc, process asc) as activity_interval_basis,
    bool_or(is_production_assumed) as is_production_assumed,
    max(filled_years) as filled_years,
    joined(origin, '; ') as origin
from lead_plants
group by year, nfr, facility_id
