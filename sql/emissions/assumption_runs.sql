-- One row per kind of assumption, category and run of years, with the largest share of a figure that rests on it.
with numbered as (
    -- One row per figure and kind. Years that follow each other get the same number.
    select
        *,
        year - dense_rank() over (partition by kind, nfr order by year) as run
    from assumed_shares
)

select
    kind,
    nfr,
    min(year) as year,
    max(year) as last_year,
    list(distinct pollutant) as pollutants,
    max(share) as share,
    bool_or(is_confidential) as is_confidential
from numbered
group by kind, nfr, run
