-- One row per year, category, pollutant and product with a report: how much of it the reporting plants make, and their
-- implied factor (equation 6). A product is the processes that add up, or one that adds to nothing.
with national as (
    -- One row per year, category and product.
    select
        year,
        nfr,
        processes.product,
        sum(national_amounts.national_t order by process) as national_t
    from national_amounts
    inner join processes using (nfr, process)
    group by all
),

reported as (
    -- One row per reported parcel. A closed plant implies nothing, nor does one whose tonnes are in no statistic.
    select
        *,
        coalesce(parcels.activity_t > 0, parcels.national_t > 0, false) as has_produced
    from parcel_reports
    inner join parcels using (parcel)
)

select
    year,
    nfr,
    pollutant,
    product,
    least(
        coalesce(sum(activity_t order by parcel) filter (where is_national), 0) / nullif(national.national_t, 0),
        national.national_t / nullif(national.national_t, 0)
    ) as coverage,
    -- Reports that all go elsewhere do not show that the other plants release nothing.
    if(
        bool_or(stays_here and has_produced),
        sum(report_g order by parcel) filter (where has_produced) / nullif(sum(activity_t order by parcel), 0),
        null
    ) as implied_g_per_t
from reported
left join national using (year, nfr, product)
group by year, nfr, pollutant, product, national.national_t
