-- One row per year, category and pollutant: a number, or the first notation key that holds.
with marked as (
    -- One row per term. A report that goes elsewhere whole covers production, but is no estimate.
    select
        *,
        kind = 'covered' or (kind = 'report' and share = 0 and sent_to <> '') as is_elsewhere,
        emission_g is not null and is_elsewhere is not true as is_number
    from terms
),

sums as (
    -- One row per figure that has terms.
    select
        year,
        nfr,
        pollutant,
        sum(emission_g order by emission_g) as emission_g,
        max(tier) as tier,
        bool_or(kind = 'not-applicable') and bool_and(kind in ('not-applicable', 'covered')) as is_not_applicable,
        bool_and(is_elsewhere is true) as is_all_elsewhere,
        bool_or(is_number) as has_number,
        bool_or(kind = 'own-estimate') as has_estimate,
        bool_or(pm25_share is not null) and not bool_or(is_number and pm25_share is null) as is_share_of_pm25,
        min(nullif(sent_to, '')) as sent_to
    from marked
    group by all
),

computed as (
    -- One row per figure that could be computed, whether or not an estimate replaces it.
    select
        year,
        nfr,
        pollutant,
        sum(emission_g order by emission_g) as emission_g
    from computed_terms
    group by all
    having bool_or(emission_g is not null and kind <> 'covered')
),

estimated_series as (
    -- One row per category and pollutant that has an estimate in any year.
    select distinct
        nfr,
        pollutant
    from estimates
),

years as (
    -- One row per year and category.
    select
        year,
        nfr,
        coalesce(max(amount_t) > 0, false) as produces,
        arg_min(notation, key_rank(notation)) as activity_key
    from national_production
    semi join reported_years using (year)
    group by year, nfr
),

decided as (
    -- One row per figure, with the rule that decides it.
    select
        years.year,
        years.nfr,
        pollutants.pollutant,
        pollutants.unit,
        pollutants.unit_g,
        sums.* exclude (year, nfr, pollutant),
        computed.emission_g as computed_g,
        displaced_figures.displaced_by,
        years.activity_key,
        categories.combustion_category,
        case
            when set_keys.notation is not null then 'key'
            when sums.is_share_of_pm25 and pm25_keys.notation is not null then 'key-of-pm25'
            when sums.has_estimate then 'estimate'
            when idle_years.year is not null then 'idle'
            when sums.has_number then 'sum'
            when sums.is_all_elsewhere then 'elsewhere'
            when years.activity_key in ('NO', 'IE') then 'activity-key'
            when estimated_series.nfr is not null then 'no-estimate'
            when years.activity_key is not null then 'activity-key'
            when sums.is_not_applicable then 'not-applicable'
            when not years.produces then 'no-production'
            else 'no-factor'
        end as decided_by,
        case decided_by when 'key' then set_keys when 'key-of-pm25' then pm25_keys end as own_key
    from years
    inner join categories using (nfr)
    cross join pollutants
    left join sums using (year, nfr, pollutant)
    left join computed using (year, nfr, pollutant)
    left join displaced_figures using (year, nfr, pollutant)
    left join estimated_series using (nfr, pollutant)
    left join idle_years using (year, nfr)
    left join set_keys using (year, nfr, pollutant)
    left join set_keys as pm25_keys
        on years.year = pm25_keys.year and years.nfr = pm25_keys.nfr and pm25_keys.pollutant = 'PM2.5'
),

worded as (
    -- The same rows, with the key (blank for a number) and the reason.
    select
        *,
        case decided_by
            when 'key' then [own_key.notation, 'Set by the compiler.']
            when 'key-of-pm25' then [own_key.notation, 'It is a share of PM2.5, which has this key.']
            when 'idle' then ['NO', 'Nothing was produced.']
            when 'elsewhere' then ['IE', 'The reports cover all production, and are allocated elsewhere.']
            when 'activity-key' then [activity_key, 'The production is reported with this key.']
            when 'no-estimate' then ['NE', 'No estimate is available for this year.']
            when 'not-applicable' then ['NA', 'The Guidebook lists the pollutant as not applicable.']
            when 'no-production' then ['NE', 'No production figure is available.']
            when 'no-factor' then ['NE', 'No emission factor is available.']
            else ['', '']
        end as decision,
        coalesce(
            nullif(own_key.included_in, ''),
            if(decided_by = 'elsewhere', sent_to, null),
            nullif(combustion_category, ''),
            '1A2b'
        ) as holder
    from decided
)

select
    year,
    nfr,
    pollutant,
    if(decision[1] = '', emission_g / unit_g, null) as value,
    unit,
    decision[1] as notation,
    if(decision[1] = '', tier, null) as tier,
    if(decision[1] = 'IE', holder, '') as included_in,
    coalesce(nullif(own_key.explanation, ''), decision[2]) as reason,
    coalesce(own_key.origin, '') as key_origin,
    decided_by,
    case
        when own_key.notation is not null then if(has_number, emission_g, null)
        when displaced_by is not null then computed_g
    end / unit_g as displaced_value
from worded
