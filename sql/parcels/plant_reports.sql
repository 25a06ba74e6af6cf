-- One row per year, category, pollutant and reporting plant, and whether the report can enter equation 5.
-- It holds the reports of combustion pollutants too, each with the part that the category keeps.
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
        routed.is_combustion,
        if(routed.is_combustion, min(burnt.combustion_category), arg_max(other.nfr, (other.share, other.nfr)))
            as sent_to
    from routed_releases as routed
    semi join categories using (nfr)
    left join combustion_pollutants as burnt using (nfr, pollutant)
    left join routed_releases as other
        on
            routed.year = other.year and routed.facility_id = other.facility_id and routed.pollutant = other.pollutant
            and routed.nfr <> other.nfr and other.share > 0
    group by
        routed.year, routed.nfr, routed.pollutant, routed.facility_id, routed.amount_g, routed.share, routed.remark,
        routed.report_origin, routed.is_combustion
),

with_dust as (
    -- The same, and the dust fractions that follow from another one.
    select
        reported.*,
        false as is_derived,
        -- Without the plant's production its estimate is not known, so a combustion report cannot be divided.
        reported.is_combustion and coalesce(plant_estimates.lacks_production, false) as is_indivisible
    from reported
    left join plant_estimates using (year, nfr, facility_id, pollutant)
    union all by name
    select
        reported.* replace (derived.pollutant as pollutant, derived.held_g as amount_g, derived.remark as remark),
        derived.factor_origin,
        true as is_derived,
        false as is_indivisible
    from derived_dust as derived
    inner join reported
        on
            derived.year = reported.year and derived.nfr = reported.nfr and derived.facility_id = reported.facility_id
            and derived.derived_from = reported.pollutant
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

by_product as (
    -- One row per report and product of its plant, with how many of that product's plants did not report.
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
    where not with_dust.is_indivisible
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
    from by_product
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
    with_dust.* exclude (is_indivisible),
    coalesce(listed.has_national, false) as has_national,
    if(categories.facilities_complete, plants.covered_products, '') as covered_products,
    case
        when categories.tier < 3 then 'tier'
        when listed.facility_id is null then 'not-operating'
        when with_dust.is_indivisible then 'no-production'
        -- The estimate that is kept needs no production of the plant's processes that have no factor.
        when with_dust.is_combustion and with_dust.share > 0 then ''
        when plants.facility_id is null then 'in-total'
        when categories.facilities_complete and plants.is_usable_if_complete then ''
        when not listed.has_national then 'no-national'
        when not plants.is_known then 'no-production'
        else ''
    end as obstacle,
    with_dust.is_indivisible and obstacle = 'no-production' as is_counted_twice
from with_dust
inner join categories using (nfr)
left join listed using (year, nfr, facility_id)
left join plants using (year, nfr, pollutant, facility_id)
