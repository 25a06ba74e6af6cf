-- One row per parcel and pollutant that a report covers. A report is shared among its plant's parcels by their
-- estimates or, where one has none, by their production.
with weighted as (
    -- One row per used report and parcel of its plant.
    select
        parcels.parcel,
        year,
        nfr,
        pollutant,
        facility_id,
        parcels.process,
        reports.amount_g,
        reports.share,
        list_has_any(string_split(reports.covered_products, '+'), [parcels.product, '*']) as covers_product,
        parcels.weight_t,
        parcels.weight_t * factors.factor_g_per_t as estimate_g,
        bool_and(factors.factor_g_per_t is not null or parcels.activity_t is not distinct from 0) over same_report
        and sum(estimate_g) over same_report > 0 as has_estimates
    from reports
    inner join parcels using (year, nfr, facility_id)
    inner join parcel_factors as factors using (parcel, pollutant)
    where reports.obstacle = ''
    window same_report as (partition by year, nfr, pollutant, facility_id)
),

shared as (
    -- The same rows, with the weight that the report is shared by.
    select
        *,
        if(has_estimates, coalesce(estimate_g, 0), weight_t) as weight
    from weighted
)

select
    parcel,
    pollutant,
    amount_g * (weight / sum(weight) over (partition by year, nfr, pollutant, facility_id)) as report_g,
    share > 0 as stays_here,
    false as is_covered_rest
from shared
union all
-- Where every plant reported and not all production is known, the rest of their national amounts is theirs.
select distinct
    rest.parcel,
    shared.pollutant,
    0 as report_g,
    false as stays_here,
    true as is_covered_rest
from shared
inner join parcels as rest using (year, nfr, process)
where shared.covers_product and rest.facility_id = ''
