-- One row per gridded year, category and place that holds an emission. An unknown place has no coordinates.
with by_figure as (
    -- The same rows, by pollutant.
    select
        year,
        nfr,
        pollutant,
        placed_parts.facility_id,
        if(placed_parts.origin is null, '', placed_parts.proxy_process) as proxy_process,
        placed_parts.longitude,
        placed_parts.latitude,
        placed_parts.origin,
        sum(placed_parts.value order by placed_parts.value) / max(emissions.value) as share
    from placed_parts
    inner join emissions using (year, nfr, pollutant)
    group by all
)

select
    * exclude (pollutant, share),
    max(share) as largest_share
from by_figure
group by all
