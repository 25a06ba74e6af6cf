-- One row per scenario, projected year and thing that takes a ratio from `projections`, with that ratio.
select
    chosen_ratios.scenario,
    projection_ratios.year,
    chosen_ratios.nfr,
    chosen_ratios.process,
    chosen_ratios.counted_in,
    chosen_ratios.pollutant,
    chosen_ratios.component,
    projection_ratios.ratio,
    projection_ratios.basis,
    projection_ratios.origin,
    projection_ratios.source
from chosen_ratios
inner join projection_ratios
    on
        chosen_ratios.row_scenario = projection_ratios.scenario and chosen_ratios.nfr = projection_ratios.nfr
        and chosen_ratios.row_process = projection_ratios.process
        and chosen_ratios.row_pollutant = projection_ratios.pollutant
