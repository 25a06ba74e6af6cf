-- One row per year, plant, category and process whose production is given, or filled as the nation's is.
with anchors as (
    -- One row per input row that has an amount or a key.
    select
        *,
        [facility_id, nfr, process] as series
    from facility_production
    where amount_t is not null or notation <> ''
),

sources as (
    -- One row per amount and year that it comes from.
    select
        *,
        unnest(anchor_years) as anchor_year
    from filled_amounts(anchors, calendar, categories)
)

select
    sources.year,
    anchors.facility_id,
    anchors.nfr,
    anchors.process,
    sources.amount_t,
    sources.basis,
    min(abs(sources.year - anchors.year)) as years_from_given,
    bool_or(anchors.confidential) as is_confidential,
    joined(anchors.origin, '; ') as origin
from sources
inner join anchors on sources.series = anchors.series and sources.anchor_year = anchors.year
group by all
