-- One row per part of a gridded figure and place that takes a share of it. A part without a place has no coordinates.
with parts as (
    -- One row per figure, process and plant.
    select
        year,
        nfr,
        pollutant,
        process,
        facility_id,
        sum(value order by value) as value,
        bool_or(is_confidential) as is_confidential
    from figure_parts
    semi join grid_years using (year)
    where value > 0
    group by all
),

plant_places as (
    -- One row per year, category, process and plant with coordinates. Registers write (0, 0) where they have none.
    select
        parts.year,
        parts.nfr,
        parts.process,
        facility_id,
        facilities.longitude,
        facilities.latitude,
        facilities.origin
    from parts
    inner join facilities using (facility_id)
    where abs(facilities.longitude) + abs(facilities.latitude) > 0
    qualify
        row_number() over (
            partition by parts.year, parts.nfr, parts.process, facility_id
            order by
                not within(parts.year, facilities.first_year, facilities.last_year), facilities.nfr <> parts.nfr,
                facilities.process <> parts.process, facilities.longitude, facilities.latitude, facilities.origin
        ) = 1
),

proxy_shares as (
    -- One row per proxy.
    select
        *,
        weight / sum(weight) over (
            partition by nfr, process order by weight rows between unbounded preceding and unbounded following
        ) as share
    from proxies
    where weight > 0
),

rest as (
    -- One row per part that no plant holds. Proxies with a blank process serve every process that has none of its own.
    select
        parts.*,
        if((parts.nfr, parts.process) in (select (own.nfr, own.process) from proxy_shares as own), parts.process, '')
            as proxy_process
    from parts
    where parts.facility_id = ''
)

select
    parts.*,
    '' as proxy_process,
    plant_places.longitude,
    plant_places.latitude,
    plant_places.origin
from parts
left join plant_places using (year, nfr, process, facility_id)
where parts.facility_id <> ''
union all
select
    rest.* replace (rest.value * coalesce(proxy_shares.share, 1) as value),
    proxy_shares.longitude,
    proxy_shares.latitude,
    proxy_shares.origin
from rest
left join proxy_shares on rest.nfr = proxy_shares.nfr and rest.proxy_process = proxy_shares.process
