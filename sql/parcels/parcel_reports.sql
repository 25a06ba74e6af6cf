-- One row per parcel and pollutant that a report covers: its share of the plant's report, or a PAH that follows from
-- its PAH4, or the rest of a national amount whose plants all reported.
with parts as (
    -- One row per parcel with a report of PAH4, and part of it that is a number.
    select
        whole.*,
        pollutants.pollutant as part,
        own.report_g as part_g,
        chosen.factor_g_per_t,
        whole.report_g - coalesce(sum(own.report_g) over same_parcel, 0) as left_g,
        sum(chosen.factor_g_per_t) filter (where own.report_g is null) over same_parcel as left_g_per_t,
        count(*) over same_parcel as known_parts
    from shared_reports as whole
    inner join pollutants on pollutants.kind = 'pah'
    inner join parcel_factors as chosen on whole.parcel = chosen.parcel and pollutants.pollutant = chosen.pollutant
    left join shared_reports as own on whole.parcel = own.parcel and pollutants.pollutant = own.pollutant
    anti join set_keys
        on whole.year = set_keys.year and whole.nfr = set_keys.nfr and pollutants.pollutant = set_keys.pollutant
    where whole.pollutant = 'PAH4' and not whole.is_combustion and coalesce(own.report_g, chosen.factor_g_per_t) >= 0
    window same_parcel as (partition by whole.parcel)
),

reported as (
    -- One row per parcel of a plant and pollutant. The PAHs that it does not report share what is left of its PAH4.
    select * from shared_reports
    union all by name
    select
        * exclude (part, part_g, factor_g_per_t, left_g, left_g_per_t, known_parts) replace (
            part as pollutant,
            greatest(left_g, 0) * (factor_g_per_t / left_g_per_t) as report_g,
            'its part of the PAH4 that the plant reports, by the ratios of its factors' as remark,
            assuming(assumptions, 'derived', true) as assumptions
        )
    from parts
    where known_parts = 4 and part_g is null and left_g_per_t > 0
)

select
    * exclude (year, nfr, process, covers_product),
    false as is_covered_rest
from reported
union all by name
-- Where every plant reported and not all production is known, the rest of their national amounts is theirs.
select
    rest.parcel,
    reported.pollutant,
    0 as report_g,
    bool_and(reported.is_combustion) as is_combustion,
    false as has_share,
    true as is_covered_rest
from reported
inner join parcels as rest using (year, nfr, process)
where reported.covers_product and rest.facility_id = ''
group by rest.parcel, reported.pollutant
