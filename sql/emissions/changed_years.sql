-- One row per year and category whose stored result differs from what today's inputs give.
with old_results as (
    select
        year,
        nfr,
        pollutant as item,
        value,
        concat(notation, tier) as label
    from stored_emissions
    union all
    select
        year,
        nfr,
        'production ' || process as item,
        amount_t as value,
        notation as label
    from stored_production
    union all
    select
        year,
        nfr,
        concat_ws(' ', gas, source, nullif(facility_id, '')) as item,
        co2e_t as value,
        method as label
    from stored_ghg
    semi join co2_defaults using (nfr)
),

new_results as (
    select
        year,
        nfr,
        pollutant as item,
        value,
        concat(notation, tier) as label
    from emissions
    union all
    select
        year,
        nfr,
        'production ' || process as item,
        amount_t as value,
        notation as label
    from production
    union all
    select
        year,
        nfr,
        concat_ws(' ', gas, source, nullif(facility_id, '')) as item,
        co2e_t as value,
        method as label
    from ghg
    where exists (select 1 from stored_ghg)
)

select
    year,
    nfr,
    string_agg(item, ', ' order by item) as items
from old_results as old
full join new_results as new using (year, nfr, item)
semi join stored_emissions using (year, nfr)
semi join emissions using (year, nfr)
anti join recomputed_years using (year)
where
    old.label is distinct from new.label or (old.value is null) <> (new.value is null)
    or without_noise(new.value - old.value, old.value) <> 0
group by all
order by year, nfr
