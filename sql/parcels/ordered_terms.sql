-- One row per parcel and pollutant, with each dust factor that is implied or spliced held between the parcel's other
-- fractions, so that BC ≤ PM2.5 ≤ PM10 ≤ TSP. What the compiler, a plant or the Guidebook gives is left as it is.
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
    from spliced_terms
    inner join pollutants using (pollutant)
    where pollutants.kind = 'dust' and emission_g is not null and (report_g is null or (has_share and report_share > 0))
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
        concat_ws('; ', nullif(term.remark, ''), if(moved.parcel is null, null, 'held between the other dust fractions'))
            as remark,
        assuming(term.assumptions, 'derived', moved.parcel is not null) as assumptions
    )
from spliced_terms as term
left join moved using (parcel, pollutant)
