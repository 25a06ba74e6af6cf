-- One row per year and process of lead that has an amount, with its error and whether it is confidential.
select
    year,
    nfr,
    process,
    nation.amount_t,
    nation.imperial_t,
    nation.origin,
    nation.filled_years,
    nation.route_carried_years,
    nation.has_confidential_routes,
    confidential_production.process is not null as is_confidential,
    -- The parts of a split total are one statistic, and so one error.
    if(nation.basis = 'split', 'total', process) as activity_process,
    concat_ws(':', nfr, 'activity', year, activity_process) as activity_id,
    nation.uncertainty_pct as activity_pct,
    if(nation.has_own_uncertainty, 'own', 'default') as activity_interval_basis
from national_production as nation
semi join co2_defaults using (nfr)
left join confidential_production using (year, nfr, process)
-- The compiler's own processes, such as foundries, make no lead.
where nation.amount_t is not null and not nation.is_own
