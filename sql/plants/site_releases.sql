-- One row per year, plant, pollutant and medium: each release once, corrected, before allocation.
with once as (
    -- The same release may stand in two files, or under two ids.
    select *
    from releases
    qualify
        row_number() over (
            partition by year, facility_id, pollutant, medium order by unusable, amount_g nulls last, file, origin
        ) = 1
)

select
    once.year,
    once.facility_id,
    once.pollutant,
    once.medium,
    once.amount_g as reported_g,
    case
        when corrections.year is not null then corrections.corrected_g
        when once.unusable = '' then once.amount_g
    end as amount_g,
    case
        when corrections.year is null then once.unusable
        when corrections.corrected_g is null then 'withdrawn: ' || corrections.reason
        else 'corrected: ' || corrections.reason
    end as remark,
    corrections.year is not null as is_corrected,
    once.method,
    concat_ws('; ', once.origin, corrections.origin) as report_origin,
    once.file,
    once.row as file_row
from once
left join corrections
    on
        once.year = corrections.year and once.facility_id = corrections.facility_id
        and once.pollutant = corrections.pollutant and once.medium = 'air'
