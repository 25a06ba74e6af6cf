-- One row per series of `projections` that no term and no production of the base year takes.
select
    projections.scenario,
    projections.nfr,
    projections.process,
    projections.pollutant,
    arg_min(projections.origin, projections.year) as origin
from projections
cross join projection_base
anti join chosen_ratios
    on
        projections.scenario = chosen_ratios.row_scenario and projections.nfr = chosen_ratios.nfr
        and projections.process = chosen_ratios.row_process and projections.pollutant = chosen_ratios.row_pollutant
where projections.year > projection_base.year
group by all
