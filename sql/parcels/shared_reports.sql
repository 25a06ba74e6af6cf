-- One row per parcel and pollutant that its plant reports. A report is shared among the plant's parcels by their
-- estimates. A parcel without a factor gets no share while another has one; where none has, they share by production.
with weighted as (
    -- One row per usable report and parcel of its plant.
    select
        parcels.parcel,
        plant_reports.*,
        parcels.process,
        list_has_any(string_split(plant_reports.covered_products, '+'), [parcels.product, '*']) as covers_product,
        -- A process that the plant did not run this year has no say in how the report is shared.
        coalesce(parcels.activity_t > 0, true) as has_run,
        -- What is kept of a combustion report is the estimate for the plant's part of national production alone.
        chosen.estimate_g_per_t is not null and (parcels.is_national or not plant_reports.is_combustion) as has_factor,
        has_run or not bool_or(has_run) over same_report as may_share,
        may_share and (has_factor or not bool_or(has_factor and has_run) over same_report) as has_share,
        parcels.weight_t,
        parcels.weight_t * chosen.estimate_g_per_t as estimate_g
    from plant_reports
    inner join parcels using (year, nfr, facility_id)
    inner join parcel_factors as chosen using (parcel, pollutant)
    where plant_reports.obstacle = ''
    window same_report as (partition by year, nfr, pollutant, facility_id)
),

shared as (
    -- The same rows, with the weight that the report is shared by.
    select
        *,
        case
            when not has_share then 0
            when sum(estimate_g) filter (where has_share) over same_report > 0 then coalesce(estimate_g, 0)
            else weight_t
        end as weight
    from weighted
    window same_report as (partition by year, nfr, pollutant, facility_id)
)

select
    parcel,
    year,
    nfr,
    process,
    pollutant,
    amount_g * (weight / sum(weight) over same_report) as report_g,
    share as report_share,
    sent_to,
    is_combustion,
    has_share,
    covers_product,
    remark,
    report_origin,
    factor_origin as ratio_origin,
    assuming(
        if(is_derived, 'derived', ''),
        'shared',
        if(is_combustion, share > 0, count(distinct process) filter (where weight > 0) over same_report > 1)
    ) as assumptions
from shared
window same_report as (partition by year, nfr, pollutant, facility_id)
