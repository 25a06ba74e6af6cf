-- One row per reported year of lead, with what decides how its national CO2 is added up.
with with_figure as (
    -- One row per year and plant that has process CO2. A blank plant is the national balance.
    select distinct
        year,
        facility_id
    from plant_process_co2
),

coverage as (
    -- One row per year with plants.
    select
        year,
        bool_and(with_figure.year is not null)
        and bool_or(lead_sites.production_t is null or not lead_sites.is_placed) as lacks_only_production,
        not bool_and(lead_sites.is_placed) as has_unplaced
    from lead_sites
    left join with_figure using (year, facility_id)
    group by all
),

balances as (
    -- One row per year with a national balance.
    select year from with_figure
    where facility_id = ''
)

select
    year,
    nfr,
    count(national_production.amount_t) > 0 as has_national,
    -- Zeros beside unknown production do not say that no CO2 was emitted.
    coalesce(max(national_production.amount_t) = 0, false)
    and bool_or(national_production.notation <> '' or national_production.may_produce) as has_only_zeros,
    balances.year is not null as has_balance,
    coalesce(categories.facilities_complete and coverage.lacks_only_production, false) as covers_all,
    coalesce(coverage.has_unplaced, false) as has_unplaced
from national_production
inner join categories using (nfr)
inner join calendar using (year)
semi join co2_defaults using (nfr)
left join coverage using (year)
left join balances using (year)
where calendar.is_reported and not national_production.is_own
group by all
