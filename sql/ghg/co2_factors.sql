-- One row per year, process and route: tonnes of CO2 per tonne of lead (IPCC Tier 1), or the country's own factor.
select
    calendar.year,
    d.nfr,
    d.process,
    d.route,
    coalesce(c.factor_g_per_t / 1e6, d.co2_t_per_t) as co2_t_per_t,
    coalesce(c.source, d.reference) as factor_source,
    coalesce(c.origin, d.reference) as factor_origin,
    c.factor_id
from co2_defaults as d
cross join calendar
left join country_factors as c
    on
        calendar.year = c.year and d.nfr = c.nfr and c.pollutant = 'CO2' and c.process in ('', d.process)
        and c.technology in ('', d.route)
qualify row_number() over (partition by calendar.year, d.process, d.route order by c.precedence desc) = 1
