-- One row per year, category and process of national production, and anchor that its amount comes from.
with produced as (
    -- One row per year, category and process.
    select
        chosen.* exclude (anchor_years),
        list_transform(chosen.anchor_years, lambda given: { 'year': given, 'process': chosen.process }) as anchors
    from chosen_activity as chosen
    anti join split_activity as split
        on chosen.year = split.year and chosen.nfr = split.nfr and chosen.process = 'total'
    union all by name
    select * from split_activity
),

sources as (
    -- A missing amount has one row, without an anchor.
    select
        * exclude (anchors),
        unnest(coalesce(list_distinct(anchors), [null])) as anchor
    from produced
)

select
    * exclude (anchor),
    anchor.year as anchor_year,
    anchor.process as anchor_process
from sources
