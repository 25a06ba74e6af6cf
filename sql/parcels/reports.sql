-- One row per year, category, pollutant and reporting plant, and whether the report can enter equation 5.
with reported as (
    -- One row per report to a covered category, with the category that gets most of what does not stay.
    select
        routed.year,
        routed.nfr,
        routed.pollutant,
        routed.facility_id,
        routed.amount_g,
        routed.share,
        routed.remark,
        routed.report_origin,
        arg_max(other.nfr, (other.share, other.nfr)) as sent_to
    from routed_releases as routed
    semi join categories using (nfr)
    left join routed_releases as other
        on
            routed.year = other.year and routed.facility_id = other.facility_id and routed.pollutant = other.pollutant
            and routed.nfr <> other.nfr and other.share > 0
    group by all
),

with_dust as (
    -- The same, and the TSP and PM2.5 that follow from PM10 where the plant does not report them.
    select
        *,
        false as is_derived
    from reported
    union all by name
    select
        pm10.* replace (
            ratios.pollutant as pollutant,
            pm10.amount_g * ratios.ratio as amount_g,
            printf('its PM10 × %.6g, the ratio of its factors', ratios.ratio) as remark
        ),
        ratios.factor_origin,
        true as is_derived
    from reported as pm10
    inner join dust_ratios as ratios using (year, nfr, facility_id)
    anti join routed_releases as own
        on pm10.year = own.year and pm10.facility_id = own.facility_id and ratios.pollutant = own.pollutant
    where pm10.pollutant = 'PM10'
),

products as (
    -- One row per year, plant and product. A plant of unknown process may make any product of its category: *.
    select distinct
        year,
        nfr,
        parts.facility_id,
        if(bool_or(parts.plant_process = 'total') over (partition by year, nfr), '*', processes.product) as product,
        parts.production_t is not null as is_known,
        parts.place = 'outside' as is_outside
    from plant_parts as parts
    inner join processes using (nfr, process)
),

operating as (
    -- One row per year and product.
    select
        year,
        nfr,
        product,
        count(distinct facility_id) as plants
    from products
    group by all
),

attendance as (
    -- One row per report and product of its plant.
    select
        year,
        nfr,
        with_dust.pollutant,
        facility_id,
        product,
        products.is_known,
        products.is_outside,
        operating.plants - count(distinct facility_id) over same_product as silent_plants,
        not bool_and(products.is_known) over same_product as lacks_production
    from with_dust
    inner join products using (year, nfr, facility_id)
    inner join operating using (year, nfr, product)
    window same_product as (partition by year, nfr, with_dust.pollutant, product)
),

plants as (
    -- One row per report of a plant that has parcels.
    select
        year,
        nfr,
        pollutant,
        facility_id,
        bool_and(is_known) as is_known,
        bool_and(is_known or is_outside or silent_plants = 0) as is_usable_if_complete,
        joined(if(lacks_production and silent_plants = 0, product, ''), '+') as covered_products
    from attendance
    group by all
),

listed as (
    -- One row per year, category and operating plant.
    select distinct
        year,
        nfr,
        facility_id,
        has_national
    from plant_years
)

select
    with_dust.*,
    coalesce(listed.has_national, false) as has_national,
    if(categories.facilities_complete, plants.covered_products, '') as covered_products,
    case
        when categories.tier < 3 then 'tier'
        when listed.facility_id is null then 'not-operating'
        when plants.facility_id is null then 'in-total'
        when categories.facilities_complete and plants.is_usable_if_complete then ''
        when not listed.has_national then 'no-national'
        when not plants.is_known then 'no-production'
        else ''
    end as obstacle
from with_dust
inner join categories using (nfr)
left join listed using (year, nfr, facility_id)
left join plants using (year, nfr, pollutant, facility_id)
