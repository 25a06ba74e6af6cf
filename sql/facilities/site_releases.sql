-- One row per year, plant, pollutant and medium: each release once, corrected, before allocation.
with distinct_releases as (
    select *
    from releases
    qualify
        row_number() over (
            partition by year, facility_id, pollutant, medium order by unusable, amount_g nulls last, file, origin
        ) = 1
)

select
    r.year,
    r.facility_id,
    r.pollutant,
    r.medium,
    r.amount_g as reported_g,
    case
        when c.year is not null then c.corrected_g
        when r.unusable = '' then r.amount_g
    end as amount_g,
    case
        when c.year is null then r.unusable
        when c.corrected_g is null then 'withdrawn: ' || c.reason
        else 'corrected: ' || c.reason
    end as remark,
    c.year is not null as is_corrected,
    r.method,
    concat_ws('; ', r.origin, c.origin) as report_origin,
    r.file,
    r.row as file_row
from distinct_releases as r
left join corrections as c
    on r.year = c.year and r.facility_id = c.facility_id and r.pollutant = c.pollutant and r.medium = 'air'
