-- One row per series of `projections` and projected year. A ratio runs in a line from 1 in the base year through its
-- anchors, and is held after the last.
with given as (
    -- One row per anchor.
    select
        struct_pack(projections.scenario, projections.nfr, projections.process, projections.pollutant) as series,
        projections.year,
        projections.ratio,
        projections.origin,
        projections.source
    from projections
    cross join projection_base
    where projections.year > projection_base.year
),

anchors as (
    -- The same rows, and one for each series in the base year.
    select * from given
    union all
    select distinct
        given.series,
        projection_base.year,
        1 as ratio,
        '' as origin,
        '' as source
    from given
    cross join projection_base
)

select
    filled.earlier.series.scenario,
    filled.earlier.series.nfr,
    filled.earlier.series.process,
    filled.earlier.series.pollutant,
    filled.year,
    interpolate(filled.earlier.ratio, filled.later.ratio, filled.weight) as ratio,
    filled.basis,
    of_both(filled.earlier.origin, filled.later.origin) as origin,
    of_both(filled.earlier.source, filled.later.source) as source
from with_anchors(anchors, projected_years) as filled
