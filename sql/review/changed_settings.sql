-- One row per figure on which a changed setting acts, with the names of those settings joined by +.
-- A setting that leaves no trace in a figure's terms, on either side, does not explain its change.
with changes as (
    -- One row per category.
    select
        nfr,
        min(remainder) <> max(remainder) as is_remainder_changed,
        min(splice) <> max(splice) as is_splice_changed,
        min(splice_years) <> max(splice_years) as is_overlap_changed,
        min(cap_at_threshold) <> max(cap_at_threshold) as is_cap_changed
    from both_method_settings
    group by nfr
),

sides as (
    -- One row per submission, figure and process, in the categories with a changed setting.
    select
        compared_processes.*,
        -- The setting `technology` takes the same factors as `auto`.
        chosen.remainder in ('implied', 'tier1')
        and list_contains(string_split(remainder_methods, '+'), chosen.remainder) as takes_chosen_remainder,
        sum(has_report::int) over (partition by side, year, nfr, pollutant) > has_report::int as has_other_reports
    from compared_processes
    inner join both_method_settings as chosen using (side, nfr)
    inner join changes using (nfr)
    where is_remainder_changed or is_splice_changed or is_overlap_changed or is_cap_changed
),

traces as (
    -- One row per figure and process.
    select
        year,
        nfr,
        pollutant,
        process,
        count(factor) = 1 or without_noise(max(factor) - min(factor), max(factor)) > 0 as is_factor_changed,
        -- Without a factor `auto` implies one too, and from the same reports where no other process has any.
        count(*) = 2 and bool_and(remainder_methods = 'implied' and not has_other_reports) as is_implied_anyway,
        is_remainder_changed and bool_or(takes_chosen_remainder) and is_factor_changed and not is_implied_anyway
            as by_remainder,
        is_cap_changed and bool_or(is_capped) as by_cap,
        is_splice_changed and bool_or(is_spliced) as by_splice,
        bool_or(is_spliced) and is_factor_changed and not is_splice_changed as is_spliced_anew,
        is_overlap_changed
    from sides
    inner join changes using (nfr)
    group by year, nfr, pollutant, process, is_remainder_changed, is_cap_changed, is_splice_changed, is_overlap_changed
),

named as (
    -- The same rows. What acts on the years of an overlap acts on the years that are spliced to them.
    select
        year,
        nfr,
        pollutant,
        concat_ws(
            '+',
            if(by_remainder or (is_spliced_anew and bool_or(by_remainder) over series), 'remainder', null),
            if(by_cap or (is_spliced_anew and bool_or(by_cap) over series), 'cap_at_threshold', null),
            if(by_splice, 'splice', null),
            if(is_spliced_anew and is_overlap_changed, 'splice_years', null)
        ) as setting_names
    from traces
    window series as (partition by nfr, pollutant)
)

select
    year,
    nfr,
    pollutant,
    joined(setting_names, '+') as setting_names
from named
where setting_names <> ''
group by year, nfr, pollutant
