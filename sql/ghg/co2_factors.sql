-- One row per year, process and route: tonnes of CO2 per tonne of lead (IPCC Tier 1), or the country's own factor.
with chosen as (
    -- One row per year, process and route, with the own factor that names it best.
    select
        calendar.year,
        co2_defaults.nfr,
        co2_defaults.process,
        co2_defaults.route,
        coalesce(own.factor_g_per_t / 1e6, co2_defaults.co2_t_per_t) as co2_t_per_t,
        coalesce(own.source, co2_defaults.reference) as factor_source,
        coalesce(own.origin, co2_defaults.reference) as factor_origin,
        coalesce(own.factor_id, concat_ws(':', co2_defaults.nfr, 'ipcc', co2_defaults.process, co2_defaults.route))
            as factor_id,
        own.lower_g_per_t / nullif(own.factor_g_per_t, 0) as own_lower_ratio,
        own.upper_g_per_t / nullif(own.factor_g_per_t, 0) as own_upper_ratio,
        own.factor_id is not null as is_own_factor,
        if(co2_defaults.process = 'total', co2_errors.total_factor, co2_errors.process_factor) as default_error
    from co2_defaults
    cross join calendar
    cross join co2_errors
    left join country_factors as own
        on
            calendar.year = own.year and co2_defaults.nfr = own.nfr and own.pollutant = 'CO2'
            and own.facility_id = ''
            and own.process in ('', co2_defaults.process) and own.technology in ('', co2_defaults.route)
    qualify
        row_number()
            over (partition by calendar.year, co2_defaults.process, co2_defaults.route order by own.precedence desc)
        = 1
)

select
    * exclude (own_lower_ratio, own_upper_ratio, default_error),
    coalesce(own_lower_ratio, 1 - default_error) as lower_ratio,
    coalesce(own_upper_ratio, 1 + default_error) as upper_ratio,
    case
        when not is_own_factor then 'published'
        when own_lower_ratio is null or own_upper_ratio is null then 'default'
        else 'own'
    end as interval_basis
from chosen
