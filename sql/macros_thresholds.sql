-- The cap at the register's threshold. These are macros because a spliced category needs them twice: for the years of
-- its overlap, and again for the years that are spliced.

-- One row per year, silent plant and pollutant whose estimate, over all its categories, is above the threshold.
create macro above_threshold(unfitted, silent_rows, category_rows) as table
    select
        year,
        facility_id,
        pollutant,
        sum(term.activity_t * term.factor_g_per_t order by term.parcel) as estimate_g,
        silent.threshold_g,
        list(term.nfr) filter (where not categories.cap_at_threshold and term.factor_g_per_t > 0) as uncapped_categories
    from query_table(unfitted) as term
    inner join query_table(silent_rows) as silent using (year, facility_id, pollutant)
    inner join query_table(category_rows) as categories using (nfr)
    group by year, facility_id, pollutant, silent.threshold_g
    having exceeds(estimate_g, silent.threshold_g);

-- One row per parcel and pollutant, with silent plants held to the threshold (cap_at_threshold = true). The other dust
-- falls in proportion to PM10, and the PAHs that are not reported fall so that they fit into PAH4.
create macro with_caps(unfitted, above_rows, pollutant_rows, category_rows) as table
    with above as (
        -- One row per parcel and pollutant of a plant whose estimate is above the threshold.
        select
            term.parcel,
            term.year,
            term.facility_id,
            term.pollutant,
            pollutants.kind = 'pah' and silent.pollutant = 'PAH4' as is_pah_part,
            silent.pollutant as capped_with,
            silent.threshold_g,
            silent.estimate_g as site_g,
            term.report_g,
            term.activity_t * term.factor_g_per_t as estimate_g
        from query_table(unfitted) as term
        inner join query_table(pollutant_rows) as pollutants using (pollutant)
        inner join query_table(category_rows) as categories using (nfr)
        inner join query_table(above_rows) as silent
            on
                term.year = silent.year and term.facility_id = silent.facility_id
                and pollutants.capped_with = silent.pollutant
        where categories.cap_at_threshold
    ),

    pah_parcels as (
        -- One row per parcel whose PAH4 is capped, with how much of it the plant does report, as single PAHs.
        select
            parcel,
            year,
            facility_id,
            site_g,
            threshold_g,
            max(estimate_g) filter (where pollutant = 'PAH4') as whole_g,
            least(coalesce(sum(report_g order by pollutant) filter (where is_pah_part), 0), whole_g) as reported_g,
            sum(estimate_g order by pollutant) filter (where is_pah_part) as parts_g
        from above
        where capped_with = 'PAH4'
        group by parcel, year, facility_id, site_g, threshold_g
        having whole_g is not null
    ),

    pahs as (
        -- The same rows. What the site reports stays, and the rest of its PAH4 falls until the two meet the threshold.
        select
            parcel,
            sum(reported_g) over (partition by year, facility_id) as site_reported_g,
            (whole_g - reported_g)
            * coalesce(greatest(threshold_g - site_reported_g, 0) / nullif(site_g - site_reported_g, 0), 0) as left_g,
            (reported_g + left_g) / nullif(whole_g, 0) as whole_scale,
            left_g / nullif(parts_g, 0) as part_scale
        from pah_parcels
    ),

    caps as (
        -- One row per parcel and pollutant that falls.
        select
            parcel,
            above.pollutant,
            case
                when above.is_pah_part then pahs.part_scale
                when above.pollutant = 'PAH4' then pahs.whole_scale
                else above.threshold_g / above.site_g
            end as scale,
            if(
                above.pollutant = above.capped_with,
                printf('capped at the threshold of %.12g kg', above.threshold_g / 1e3),
                printf('lowered with its capped %s', above.capped_with)
            ) as remark
        from above
        left join pahs using (parcel)
        where above.estimate_g is not null and scale < 1
    )

    select
        term.* replace (
            term.factor_g_per_t * coalesce(caps.scale, 1) as factor_g_per_t,
            if(caps.parcel is null, term.kind, 'capped') as kind,
            concat_ws('; ', nullif(term.remark, ''), caps.remark) as remark,
            assuming(term.assumptions, 'capped', caps.parcel is not null) as assumptions
        ),
        if(caps.parcel is null, null, term.activity_t * term.factor_g_per_t) as uncapped_g
    from query_table(unfitted) as term
    left join caps using (parcel, pollutant);
