-- One row per year, category and process whose national production is confidential: it comes from a confidential row,
-- or confidential plants make all of it, or of a year that it is filled from.
with by_plants as (
    -- One row per process that confidential plants make all of.
    select
        nation.year,
        nation.nfr,
        nation.process
    from national_production as nation
    inner join plant_years as plants
        on nation.year = plants.year and nation.nfr = plants.nfr and nation.process = plants.counted_in
    where plants.is_marked_confidential and nation.amount_t > 0
    group by nation.year, nation.nfr, nation.process, nation.amount_t
    having sum(plants.production_t) >= 0.995 * nation.amount_t
)

select
    year,
    nfr,
    process
from national_production
where is_confidential
union
select * from by_plants
union
select
    sources.year,
    sources.nfr,
    sources.process
from production_sources as sources
inner join activity_anchors as anchors
    on sources.anchor_year = anchors.year and sources.nfr = anchors.nfr and sources.anchor_process = anchors.process
inner join by_plants
    on
        anchors.year = by_plants.year and anchors.nfr = by_plants.nfr
        and (anchors.process in (by_plants.process, 'total') or by_plants.process in anchors.other_processes)
