-- One row per year, category, pollutant and scope with a report: how much of its production the reporting plants make,
-- and their implied factor (equation 6). A scope is one process, or a product: the processes that add up.
with scopes as (
    -- Two rows per process: one for itself and one for its product.
    select
        nfr,
        process,
        unnest([false, true]) as is_product,
        unnest([process, product]) as scope
    from processes
),

produced as (
    -- One row per year, category and scope.
    select
        national_amounts.year,
        nfr,
        scopes.is_product,
        scopes.scope,
        sum(national_amounts.national_t order by process) as national_t
    from national_amounts
    inner join scopes using (nfr, process)
    group by all
),

reported as (
    -- One row per reported parcel and scope. A plant that made nothing implies no factor, and nor does a report that
    -- has no share in the parcel.
    select
        parcel,
        parcels.year,
        nfr,
        pollutant,
        scopes.is_product,
        scopes.scope,
        parcels.activity_t,
        parcels.is_national,
        parcel_reports.report_g,
        parcels.activity_t > 0 and parcel_reports.has_share and parcel_reports.report_share > 0
        -- Within a named process, a factor is implied only for production that has none. A plant whose technology does
        -- have one says nothing about that production, even where it reports exactly its estimate.
        and (scopes.is_product or process = 'total' or parcel_factors.estimate_g_per_t is null) as is_implying
    from parcel_reports
    inner join parcel_factors using (parcel, pollutant)
    inner join parcels using (parcel)
    inner join scopes using (nfr, process)
    where not parcel_reports.is_combustion
)

select
    year,
    nfr,
    pollutant,
    is_product,
    scope,
    least(coalesce(sum(activity_t order by parcel) filter (where is_national), 0), produced.national_t)
    / nullif(produced.national_t, 0) as coverage,
    sum(report_g order by parcel) filter (where is_implying)
    / sum(activity_t order by parcel) filter (where is_implying) as implied_g_per_t
from reported
left join produced using (year, nfr, is_product, scope)
group by year, nfr, pollutant, is_product, scope, produced.national_t
