-- One row per year with national process CO2: its method and production, and what the IPCC's factors would give.
with figures as (
    -- One row per year.
    select
        year,
        nfr,
        sum(value_t order by value_t) as value_t,
        case
            when bool_or(facility_id = '' and method <> 'default') then 'national-balance'
            else coalesce(nullif(joined(nullif(method, 'default'), '+'), ''), 'default')
        end as national_method
    from ghg_contributions
    where is_national and source = 'process'
    group by year, nfr
),

by_default as (
    -- One row per year with national production.
    select
        nation.year,
        nfr,
        sum(
            case co2_defaults.route
                when 'imperial-smelting' then coalesce(nation.imperial_t, 0)
                when '' then nation.amount_t
                else nation.amount_t - coalesce(nation.imperial_t, 0)
            end * co2_defaults.co2_t_per_t
            order by process, co2_defaults.route
        ) as default_t,
        sum(nation.amount_t order by process) filter (where co2_defaults.route <> 'imperial-smelting') as activity_t
    from lead_production as nation
    inner join co2_defaults using (nfr, process)
    group by all
)

select
    year,
    nfr,
    figures.value_t,
    figures.national_method as method,
    by_default.activity_t,
    by_default.default_t
from figures
left join by_default using (year, nfr)
