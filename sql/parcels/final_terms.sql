-- One row per parcel, pollutant and component, with its emission. BC that is a share of PM2.5 takes the parcel's PM2.5
-- term, however that was found. `of_pollutant` is the pollutant whose factor or report a term rests on.
with shares as (
    -- One row per parcel whose BC is a share and is not reported.
    select
        parcel,
        factors.pm25_share,
        factors.is_own as is_own_share
    from parcel_factors as factors
    anti join parcel_reports using (parcel, pollutant)
    where factors.pm25_share is not null
),

terms as (
    -- One row per parcel, pollutant and component.
    select
        * exclude (pm25_share),
        component as of_pollutant
    from capped_terms
    where pollutant <> 'BC' or parcel not in (select shares.parcel from shares)
    union all by name
    select
        pm25.* replace (
            'BC' as pollutant,
            'BC' as component,
            pm25.factor_g_per_t * shares.pm25_share as factor_g_per_t,
            pm25.report_g * shares.pm25_share as report_g,
            shares.pm25_share as pm25_share,
            false as is_fallback
        ),
        shares.is_own_share,
        'PM2.5' as of_pollutant
    from capped_terms as pm25
    inner join shares using (parcel)
    where pm25.pollutant = 'PM2.5'
)

select
    *,
    coalesce(report_g, activity_t * factor_g_per_t) as emission_g
from terms
where report_g is not null or activity_t > 0
