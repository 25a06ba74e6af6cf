-- One row per parcel, pollutant and component, with its emission. A PAH4 that is a sum takes the terms of its parts,
-- and BC that is a share takes the parcel's PM2.5 term, however that was found. `of_pollutant` is the pollutant whose
-- factor or report a term rests on.
with wholes as (
    -- One row per parcel with a term of PAH4.
    select
        *,
        report_g is null and factor_g_per_t is not null and not is_pah_sum as has_own_factor
    from capped_terms
    where pollutant = 'PAH4'
),

pah_parts as (
    -- One row per parcel whose PAH4 is a sum, and part that is a number.
    select
        part.* replace (
            'PAH4' as pollutant,
            if(part.kind = 'estimate' and whole.kind = 'remainder', 'remainder', part.kind) as kind,
            if(part.kind = 'estimate' and whole.kind = 'remainder', 'technology', part.remainder_method)
                as remainder_method,
            -- Plants that make a little more than the nation may have been scaled down differently for PAH4.
            if(part.kind = 'estimate', whole.activity_t, part.activity_t) as activity_t,
            false as is_fallback
        ),
        part.pollutant as component,
        part.pollutant as of_pollutant
    from capped_terms as part
    inner join pollutants using (pollutant)
    anti join set_keys using (year, nfr, pollutant)
    left join wholes as whole using (parcel)
    where
        pollutants.kind = 'pah' and coalesce(part.report_g, part.factor_g_per_t) is not null
        -- A plant of unknown production is a part of the rest, so a factor of PAH4 for that rest holds it already.
        and coalesce(whole.is_pah_sum, part.is_national or (part.year, part.nfr, part.process) not in (
            select (wholes.year, wholes.nfr, wholes.process) from wholes
            where wholes.has_own_factor and wholes.facility_id = ''
        ))
),

shares as (
    -- One row per parcel whose BC is a share and is not reported.
    select
        parcel,
        chosen.pm25_share,
        chosen.is_of_plant as is_share_of_plant,
        effective_factors.factor_id as pm25_share_id
    from parcel_factors as chosen
    anti join parcel_reports using (parcel, pollutant)
    inner join parcels using (parcel)
    inner join effective_factors
        on
            parcels.year = effective_factors.year and parcels.nfr = effective_factors.nfr
            and chosen.factor_process = effective_factors.process and chosen.pollutant = effective_factors.pollutant
            and chosen.factor_technology = effective_factors.technology
            and chosen.factor_abatement = effective_factors.abatement
            and chosen.factor_facility_id = effective_factors.facility_id
    where chosen.pm25_share is not null
),

all_terms as (
    -- One row per parcel, pollutant and component.
    select
        * exclude (pm25_share),
        pollutant as component,
        pollutant as of_pollutant
    from capped_terms
    where not is_pah_sum and (pollutant <> 'BC' or parcel not in (select shares.parcel from shares))
    union all by name
    select * from pah_parts
    union all by name
    select
        pm25.* replace (
            'BC' as pollutant,
            pm25.factor_g_per_t * shares.pm25_share as factor_g_per_t,
            pm25.report_g * shares.pm25_share as report_g,
            pm25.uncapped_g * shares.pm25_share as uncapped_g,
            shares.pm25_share as pm25_share,
            false as is_fallback
        ),
        shares.is_share_of_plant,
        shares.pm25_share_id,
        'BC' as component,
        'PM2.5' as of_pollutant
    from capped_terms as pm25
    inner join shares using (parcel)
    where pm25.pollutant = 'PM2.5'
)

select
    *,
    coalesce(report_g, activity_t * factor_g_per_t) as emission_g
from all_terms
where report_g is not null or activity_t > 0
