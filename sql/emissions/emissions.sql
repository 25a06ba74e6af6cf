-- One row per year, category and pollutant: a number, or the first notation key that holds.
with sums as (
    -- One row per figure that has terms. A report that goes elsewhere whole covers production, but is no estimate.
    select
        year,
        nfr,
        pollutant,
        sum(emission_g order by emission_g) as emission_g,
        max(tier) as tier,
        bool_and(kind = 'not-applicable') as is_not_applicable,
        bool_and(kind = 'covered' or (kind = 'report' and share = 0 and sent_to <> '')) as is_all_elsewhere,
        bool_or(emission_g is not null and kind <> 'covered' and (kind <> 'report' or share > 0 or sent_to = ''))
            as has_number,
        min(nullif(sent_to, '')) as sent_to
    from terms
    group by all
),

years as (
    -- One row per year and category.
    select
        year,
        nfr,
        coalesce(max(amount_t) = 0 and max(notation) = '' and not bool_or(may_produce), false) as is_idle,
        coalesce(max(amount_t) > 0, false) as produces,
        arg_min(notation, key_rank(notation)) as activity_key
    from national_production
    semi join reported_years using (year)
    group by year, nfr
),

decided as (
    -- One row per figure, with its key (blank for a number) and the reason.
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
            when sums.has_number then ['', '']
            when sums.is_all_elsewhere then ['IE', 'The reports cover all production, and are allocated elsewhere.']
            when years.activity_key is not null then [years.activity_key, 'The production is reported with this key.']
            when sums.is_not_applicable then ['NA', 'The Guidebook lists the pollutant as not applicable.']
            when not years.produces then ['NE', 'No production figure is available.']
            else ['NE', 'No emission factor is available.']
        end as decision,
        set_keys.explanation,
        coalesce(
            nullif(set_keys.included_in, ''),
            if(set_keys.notation is null and sums.is_all_elsewhere, sums.sent_to, null),
            nullif(categories.combustion_category, ''),
            '1A2b'
        ) as holder,
        coalesce(set_keys.origin, '') as key_origin
    from years
    inner join categories using (nfr)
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
    if(decision[1] = 'IE', holder, '') as included_in,
    coalesce(nullif(explanation, ''), decision[2]) as reason,
    key_origin
from decided
