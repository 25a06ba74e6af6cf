-- One row per year, category and pollutant that both submissions hold. One made elsewhere has no tier.
with units as (
    select
        pollutant,
        unit,
        unit_g
    from pollutants
    union all
    select
        'CO2' as pollutant,
        't' as unit,
        1e6 as unit_g
),

figures as (
    select
        side,
        year,
        nfr,
        pollutant,
        value,
        notation,
        tier
    from both_emissions
    union all
    select
        side,
        year,
        nfr,
        pollutant,
        sum(value order by value) as value,
        '' as notation,
        max(co2_tier) as tier
    from compared_terms
    where pollutant = 'CO2'
    group by side, year, nfr, pollutant
    union all
    select
        f.side,
        f.year,
        f.nfr,
        pollutant,
        f.value_g / units.unit_g as value,
        f.notation,
        null as tier
    from both_elsewhere as f
    inner join units using (pollutant)
),

activities as (
    select
        side,
        year,
        nfr,
        sum(amount_t order by process) as activity_t,
        bool_or(is_confidential or has_confidential_plant) as is_confidential
    from both_production
    group by all
    union all
    select
        side,
        year,
        nfr,
        value_g / 1e6 as activity_t,
        notation = 'C' as is_confidential
    from both_elsewhere
    where pollutant = 'activity'
),

sides as (
    select * from figures
    left join activities using (side, year, nfr)
)

select
    year,
    nfr,
    pollutant,
    units.unit,
    units.unit_g,
    old.value as previous,
    new.value as current,
    old.notation as previous_notation,
    new.notation as current_notation,
    old.tier as previous_tier,
    new.tier as current_tier,
    old.activity_t as previous_t,
    new.activity_t as current_t,
    coalesce(old.is_confidential or new.is_confidential, false) as is_confidential,
    without_noise(coalesce(new.value, 0) - coalesce(old.value, 0), coalesce(old.value, 0)) as difference,
    case
        when old.value is null or new.value is null then 'scope'
        when old.tier <> new.tier then 'method'
        when old.tier = new.tier then 'terms'
        when old.activity_t > 0 and new.activity_t > 0 then 'totals'
        else 'unattributed'
    end as split
from sides as old
inner join sides as new using (year, nfr, pollutant)
inner join units using (pollutant)
where old.side = 'previous' and new.side = 'current'
