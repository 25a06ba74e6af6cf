-- One row per year, factor of the compiler's and row of `factors` that it takes in that year, with that row's weight.
-- A factor is interpolated between its anchor years, and held outside them.
with anchors as (
    -- One row per input row. A factor without a year has one anchor, before all years.
    select
        * replace (coalesce(year, 0) as year),
        year as anchor_year,
        concat_ws(':', nfr, 'country', process, technology, pollutant, nullif(facility_id, '')) as series
    from factors
),

weighted as (
    -- One row per year and anchor.
    select
        year,
        earlier as anchor,
        1 - weight as weight
    from with_anchors(anchors, calendar)
    union all
    select
        year,
        later as anchor,
        weight
    from with_anchors(anchors, calendar)
    where basis = 'interpolated'
)

select
    year,
    anchor.series as factor_id,
    anchor.anchor_year,
    weight,
    anchor.nfr,
    anchor.process,
    anchor.technology,
    anchor.facility_id,
    anchor.pollutant,
    anchor.factor_g_per_t,
    anchor.lower_g_per_t,
    anchor.upper_g_per_t,
    anchor.is_share_of_pm25,
    anchor.type as factor_type,
    anchor.source,
    anchor.origin,
    anchor.file,
    anchor.row as file_row
from weighted
