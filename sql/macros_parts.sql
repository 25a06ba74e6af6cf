-- The rules that keep parts within their wholes. They are macros because a spliced category needs them twice: for the
-- years of its overlap, and again for the years that are spliced.

-- How good the source of a value is, for tying PAH4 to its four parts. `inferred` is an implied or a spliced factor.
create macro source_rank(source) as list_position(['default', 'own', 'inferred', 'report'], source);

-- Ties PAH4 to its four parts, parcel by parcel. `amounts` has the columns `parcel`, `pollutant`, `amount` and
-- `source`, and a row for each of the five that is a number. The result has a row for PAH4 and for each of those parts.
create macro pah_ties(amounts) as table
    with compared as (
        -- One row per parcel and part. A part with a worse source than PAH4 gives way to it, and so does one that is
        -- inferred as PAH4 is, because two separate inferences need not agree.
        select
            part.parcel,
            part.pollutant,
            part.amount,
            part.source,
            whole.amount as whole_amount,
            source_rank(part.source) > source_rank(whole.source) as is_better,
            coalesce(
                source_rank(part.source) < source_rank(whole.source)
                or (part.source = 'inferred' and whole.source = 'inferred'),
                false
            ) as gives_way
        from query_table(amounts) as part
        left join query_table(amounts) as whole on part.parcel = whole.parcel and whole.pollutant = 'PAH4'
        where part.pollutant <> 'PAH4'
    ),

    wholes as (
        -- One row per parcel that has any part.
        select
            parcel,
            whole_amount,
            count(*) = 4 as has_all,
            sum(amount order by pollutant) as parts_amount,
            whole_amount is null
            or (bool_and(is_better) and (has_all or exceeds(parts_amount, whole_amount)))
            -- An inferred part must not be left standing above the whole.
            or exceeds(sum(amount) filter (where source = 'inferred' and not gives_way), whole_amount) as is_sum,
            greatest(whole_amount - coalesce(sum(amount order by pollutant) filter (where not gives_way), 0), 0)
            / nullif(sum(amount order by pollutant) filter (where gives_way), 0) as fitting_scale,
            -- Where a part is missing, the others need not fill the whole: they only have to fit into it.
            if(has_all, fitting_scale, least(fitting_scale, 1)) as scale
        from compared
        group by parcel, whole_amount
    )

    select
        parcel,
        'PAH4' as pollutant,
        if(is_sum, parts_amount, whole_amount) as amount,
        is_sum,
        1 as scale
    from wholes
    union all
    select
        parcel,
        compared.pollutant,
        compared.amount * if(compared.gives_way and not wholes.is_sum, coalesce(wholes.scale, 1), 1) as amount,
        false as is_sum,
        if(compared.gives_way and not wholes.is_sum, coalesce(wholes.scale, 1), 1) as scale
    from compared
    inner join wholes using (parcel);

-- One row per parcel and pollutant, with each dust factor that is implied or spliced held between the parcel's other
-- fractions, so that BC ≤ PM2.5 ≤ PM10 ≤ TSP. What the compiler, a plant or the Guidebook gives is left as it is.
create macro with_dust_held(unfitted, pollutant_rows) as table
    with dust as (
        -- One row per parcel and fraction that is a number here.
        select
            parcel,
            pollutant,
            activity_t,
            coalesce(report_g, activity_t * factor_g_per_t) as emission_g,
            report_g is not null as is_reported,
            is_inferred and report_g is null as may_move,
            list_contains(string_split(assumptions, '+'), 'derived') as is_derived
        from query_table(unfitted)
        inner join query_table(pollutant_rows) as pollutants using (pollutant)
        where
            pollutants.kind = 'dust' and emission_g is not null
            and (report_g is null or (has_share and report_share > 0))
    ),

    fractions as (
        -- One row per parcel that has a fraction of our making.
        select
            parcel,
            any_value(dust) filter (where pollutant = 'TSP') as tsp,
            any_value(dust) filter (where pollutant = 'PM10') as pm10,
            any_value(dust) filter (where pollutant = 'PM2.5') as pm25,
            any_value(dust) filter (where pollutant = 'BC') as bc
        from dust
        group by parcel
        having bool_or(may_move or is_derived)
    ),

    held as (
        -- One row per such parcel. PM10 is settled first, as it is the fraction that registers hold.
        select
            *,
            if(bc.is_reported, bc.emission_g, null) as least_pm25_g,
            greatest(if(pm25.may_move, null, pm25.emission_g), least_pm25_g) as least_pm10_g,
            if(
                pm10.may_move,
                least(greatest(pm10.emission_g, least_pm10_g), if(tsp.may_move, null, tsp.emission_g)),
                pm10.emission_g
            ) as pm10_g,
            if(tsp.may_move, greatest(tsp.emission_g, pm10_g, least_pm10_g), tsp.emission_g) as tsp_g,
            if(pm25.may_move, least(greatest(pm25.emission_g, least_pm25_g), pm10_g, tsp_g), pm25.emission_g) as pm25_g,
            if(
                not bc.is_reported and (bc.may_move or pm25.may_move or pm25.is_derived),
                least(bc.emission_g, pm25_g),
                bc.emission_g
            ) as bc_g
        from fractions
    ),

    listed as (
        -- One row per such parcel and fraction.
        select
            parcel,
            unnest([tsp, pm10, pm25, bc]) as fraction,
            unnest([tsp_g, pm10_g, pm25_g, bc_g]) as held_g
        from held
    ),

    moved as (
        -- One row per fraction that had to move.
        select
            parcel,
            fraction.pollutant,
            held_g / fraction.activity_t as factor_g_per_t
        from listed
        where differs(held_g, fraction.emission_g)
    )

    select
        term.* replace (
            coalesce(moved.factor_g_per_t, term.factor_g_per_t) as factor_g_per_t,
            concat_ws(
                '; ', nullif(term.remark, ''), if(moved.parcel is null, null, 'held between the other dust fractions')
            ) as remark,
            assuming(term.assumptions, 'derived', moved.parcel is not null) as assumptions
        )
    from query_table(unfitted) as term
    left join moved using (parcel, pollutant);

-- One row per parcel and pollutant, with PAH4 tied to its parts again, now that reports, implied factors and splices
-- are known. `is_pah_sum` marks a PAH4 that is the sum of its parts.
create macro with_pahs_tied(unfitted, pollutant_rows, key_rows) as table
    with of_the_rest as (
        -- One row per PAH that plants of unknown production report. They are a part of the rest, so that is where their
        -- reports are set against PAH4.
        select
            year,
            nfr,
            process,
            pollutant,
            sum(report_g order by parcel) filter (where not is_national)
            / nullif(sum(activity_t order by parcel) filter (where kind = 'covered' and facility_id = ''), 0) as g_per_t
        from query_table(unfitted)
        where report_g is not null
        group by year, nfr, process, pollutant
    ),

    pahs as (
        -- One row per parcel and PAH that is a number. A PAH4 that was only the sum of its parts has no value of its
        -- own.
        select
            term.parcel,
            pollutant,
            coalesce(
                if(term.kind = 'covered' and term.facility_id = '', term.activity_t * of_the_rest.g_per_t, null),
                term.report_g,
                term.activity_t * if(term.is_pah_sum and not term.is_inferred, term.untied_g_per_t, term.factor_g_per_t)
            ) as amount,
            case
                when term.report_g is not null then 'report'
                when term.is_inferred then 'inferred'
                when term.is_own_factor then 'own'
                else 'default'
            end as source
        from query_table(unfitted) as term
        inner join query_table(pollutant_rows) as pollutants using (pollutant)
        left join of_the_rest using (year, nfr, process, pollutant)
        anti join query_table(key_rows) using (year, nfr, pollutant)
        where pollutants.is_pah and amount is not null
    )

    select
        term.* exclude (untied_g_per_t) replace (
            case
                when ties.parcel is null or term.report_g is not null then term.factor_g_per_t
                when pollutant = 'PAH4' and (ties.is_sum or term.is_pah_sum)
                    then ties.amount / nullif(term.activity_t, 0)
                else term.factor_g_per_t * ties.scale
            end as factor_g_per_t,
            coalesce(ties.is_sum, false) as is_pah_sum,
            if(differs(ties.scale, 1), 'scaled to fit PAH4', term.remark) as remark,
            assuming(term.assumptions, 'derived', differs(ties.scale, 1)) as assumptions
        )
    from query_table(unfitted) as term
    left join pah_ties(pahs) as ties using (parcel, pollutant);
