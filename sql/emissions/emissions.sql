-- One row per year, category and pollutant: a number, or the first notation key that holds.
with sums as (
    select
        year,
        nfr,
        pollutant,
        sum(emission_g order by emission_g) as emission_g,
        max(tier) as tier,
        bool_and(kind = 'not-applicable') as is_not_applicable
    from terms_with_pah
    group by all
),

years as (
    select
        year,
        nfr,
        coalesce(max(amount_t) = 0 and max(notation) = '', false) as is_idle,
        coalesce(max(amount_t) > 0, false) as produces,
        arg_min(notation, key_rank(notation)) as activity_key
    from national_production
    inner join calendar using (year)
    where calendar.is_reported
    group by year, nfr
),

decided as (
    select
        year,
        nfr,
        pollutant,
        sums.emission_g / pollutants.unit_g as amount,
        pollutants.unit,
        sums.tier,
        case
            when set_keys.notation is not null then [set_keys.notation, 'Set by the compiler.']
            when years.is_idle then ['NO', 'Nothing was produced.']
            when sums.emission_g is not null then ['', '']
            when years.activity_key is not null then [years.activity_key, 'The production is reported with this key.']
            when sums.is_not_applicable then ['NA', 'The Guidebook lists the pollutant as not applicable.']
            when not years.produces then ['NE', 'No production figure is available.']
            else ['NE', 'No emission factor is available.']
        end as decision,
        set_keys.explanation,
        if(decision[1] = 'IE', coalesce(nullif(set_keys.included_in, ''), '1A2b'), '') as included_in,
        coalesce(set_keys.origin, '') as key_origin
    from years
    cross join pollutants
    left join sums using (year, nfr, pollutant)
    left join set_keys using (year, nfr, pollutant)
)

select
    year,
    nfr,
    pollutant,
    if(decision[1] = '', amount, null) as value,
    unit,
    decision[1] as notation,
    if(decision[1] = '', tier, null) as tier,
    included_in,
    coalesce(nullif(explanation, ''), decision[2]) as reason,
    key_origin
from decided
