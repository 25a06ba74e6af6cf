-- One row per year, pollutant, process and technology that produces, with its factor if it has one: equations 1 and 2.
select
    year,
    nfr,
    pollutants.pollutant,
    process,
    process as factor_process,
    technology,
    abatement,
    mix.technology_origin,
    mix.share,
    strata.activity_t * mix.share as activity_t,
    f.factor_g_per_t,
    if(if(categories.adds_up, process <> 'total', f.names_process), 2, 1) as tier
from strata
inner join technology_mix as mix using (year, nfr, process)
inner join categories using (nfr)
cross join pollutants
left join effective_factors as f using (year, nfr, process, technology, abatement, pollutant)
