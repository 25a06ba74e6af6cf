-- One row per gridded figure and cell of the EMEP grid. A cell is 0.1° wide, holds its western and southern edges, and
-- is named by its centre. Rounding first keeps a place on an edge, such as 6.3, from slipping into the cell before it.
with cells as (
    -- One row per part and place.
    select
        * replace (
            (floor(round(longitude * 10, 9)) + 0.5) / 10 as longitude,
            (floor(round(latitude * 10, 9)) + 0.5) / 10 as latitude
        )
    from placed_parts
)

select
    cells.year,
    cells.nfr,
    pollutant,
    cells.longitude,
    cells.latitude,
    sum(cells.value order by cells.value) as value,
    pollutants.unit,
    bool_or(cells.is_confidential) as is_confidential
from cells
inner join pollutants using (pollutant)
group by all
