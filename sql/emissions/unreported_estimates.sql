-- One row per silent plant and figure that holds an estimate for it above the register's threshold.
select
    above.year,
    emissions.nfr,
    above.pollutant,
    above.facility_id,
    above.estimate_g,
    above.threshold_g
from silent_estimates as above
inner join emissions
    on
        above.year = emissions.year and above.pollutant = emissions.pollutant
        and emissions.nfr in above.uncapped_categories
anti join displaced_figures
    on
        emissions.year = displaced_figures.year and emissions.nfr = displaced_figures.nfr
        and emissions.pollutant = displaced_figures.pollutant
where emissions.value is not null
