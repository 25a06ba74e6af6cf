-- One row per parcel that produces or reports, and pollutant: its report, or else the factor that the setting
-- `remainder` gives it. `remainder_method` is blank in a figure without any report.
with tier_1 as (
    -- One row per year, process and pollutant. A default for precious metals must not reach galvanising this way.
    select
        tier_1_factors.year,
        nfr,
        processes.process,
        tier_1_factors.pollutant,
        tier_1_factors.factor_g_per_t
    from tier_1_factors
    inner join processes using (nfr)
    where tier_1_factors.abatement = '' and not tier_1_factors.is_pah_sum and processes.takes_tier_1
),

figures as (
    -- One row per figure at Tier 3.
    select distinct
        year,
        nfr,
        pollutant
    from report_coverage
),

options as (
    -- One row per parcel and pollutant, with each factor that it could take.
    select
        parcels.year,
        parcels.nfr,
        parcels.process,
        parcels.product,
        parcels.facility_id,
        parcels.is_national,
        parcels.activity_t as listed_t,
        parcels.national_t,
        chosen.*,
        reported.* exclude (parcel, pollutant),
        figures.pollutant is not null as is_tier_3,
        categories.remainder,
        of_product,
        of_process,
        tier_1.factor_g_per_t as tier_1_g_per_t,
        -- BC that is a share follows PM2.5, and a plant's own factor outranks every other.
        chosen.pm25_share is not null or chosen.is_plant_factor as is_fixed,
        not is_fixed and categories.remainder = 'implied' and of_product.implied_g_per_t is not null
            as is_implied_by_choice,
        case
            when not is_tier_3 or reported.parcel is not null then ''
            when is_implied_by_choice then 'implied'
            when is_fixed or chosen.is_pah_sum then 'technology'
            when categories.remainder = 'tier1' and exceeds(of_product.coverage, 0.9) and tier_1_g_per_t is not null
                then 'tier1'
            when chosen.factor_g_per_t is not null and (chosen.factor_process <> 'total' or chosen.is_of_plant)
                then 'technology'
            when chosen.is_own_factor or chosen.is_scaled_to_pah4 then 'country-specific'
            when of_process.implied_g_per_t is not null then 'implied'
            when chosen.factor_g_per_t is not null then 'default'
            else ''
        end as remainder_method
    from parcels
    inner join parcel_factors as chosen using (parcel)
    inner join categories using (nfr)
    left join parcel_reports as reported using (parcel, pollutant)
    left join figures using (year, nfr, pollutant)
    left join tier_1 using (year, nfr, process, pollutant)
    left join report_coverage as of_product
        on
            parcels.year = of_product.year and parcels.nfr = of_product.nfr and chosen.pollutant = of_product.pollutant
            and parcels.product = of_product.scope and of_product.is_product
    left join report_coverage as of_process
        on
            parcels.year = of_process.year and parcels.nfr = of_process.nfr and chosen.pollutant = of_process.pollutant
            and parcels.process = of_process.scope and not of_process.is_product
    where reported.parcel is not null or (parcels.is_national and parcels.activity_t > 0)
),

decided as (
    -- The same rows, with the reports that the choice is judged by: those of the process, or those of its product.
    select
        *,
        if(remainder_method = 'implied' and not is_implied_by_choice, of_process, of_product) as judged_by
    from options
)

select
    * exclude (remainder, of_product, of_process, judged_by, tier_1_g_per_t, is_fixed, is_implied_by_choice),
    case remainder_method
        when 'implied' then judged_by.implied_g_per_t when 'tier1' then tier_1_g_per_t else factor_g_per_t
    end as remainder_g_per_t,
    judged_by.scope,
    judged_by.coverage,
    of_product.scope is not null and remainder_method not in ('', remainder) and remainder <> 'auto'
    and not is_fixed and not is_pah_sum as is_fallback
from decided
