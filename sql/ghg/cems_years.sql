-- One row per year, plant and stack: the CO2 that the monitor measured (40 CFR 98.33).
with gaps as (
    -- One row per plant and stack with a blank reading.
    select distinct
        facility_id,
        stack
    from cems
    where co2_pct is null or flow_scfh is null
),

filled as (
    -- One row per hour. Sorting is the costly part, so only stacks with a gap go through it.
    select
        year,
        facility_id,
        stack,
        file,
        operating_time,
        co2_pct is null or flow_scfh is null as is_filled,
        coalesce(
            co2_pct,
            list_avg([lag(co2_pct ignore nulls) over hours, lead(co2_pct ignore nulls) over hours])
        ) as hour_co2_pct,
        coalesce(
            flow_scfh,
            list_avg([lag(flow_scfh ignore nulls) over hours, lead(flow_scfh ignore nulls) over hours])
        ) as hour_flow_scfh,
        -- A CO2 reading that is filled from dry hours is dry too.
        if(
            co2_pct is null and moisture_pct is null,
            list_avg([
                lag(if(co2_pct is null, null, coalesce(moisture_pct, 0)) ignore nulls) over hours,
                lead(if(co2_pct is null, null, coalesce(moisture_pct, 0)) ignore nulls) over hours
            ]),
            moisture_pct
        ) as hour_moisture_pct
    from cems
    semi join gaps using (facility_id, stack)
    window hours as (partition by facility_id, stack order by hour)
),

all_hours as (
    -- One row per hour of any stack.
    select * from filled
    union all
    select
        year,
        facility_id,
        stack,
        file,
        operating_time,
        false as is_filled,
        co2_pct,
        flow_scfh,
        moisture_pct
    from cems
    anti join gaps using (facility_id, stack)
)

select
    year,
    facility_id,
    stack,
    -- Decimals add up to the same sum in any order.
    sum(
        (
            5.18e-7 * hour_co2_pct * hour_flow_scfh * (1 - coalesce(hour_moisture_pct, 0) / 100)
            * coalesce(operating_time, 1)
        )::decimal(38, 16)
    )::double as co2_t,
    count(*) as hours,
    count(*) filter (where is_filled) as filled_hours,
    array_to_string(list_sort(list(distinct file)), '; ') as origin
from all_hours
semi join lead_facilities using (facility_id)
group by year, facility_id, stack
