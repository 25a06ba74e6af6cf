-- One row per year and factor of the compiler's, from its one or two anchors.
with spans as (
    -- One row per year and factor.
    select
        year,
        factor_id,
        first(anchor order by anchor.anchor_year) as earlier,
        last(anchor order by anchor.anchor_year) as later
    from factor_anchors as anchor
    group by year, factor_id
)

select
    year,
    earlier.nfr,
    earlier.process,
    earlier.technology,
    earlier.facility_id,
    earlier.pollutant,
    interpolate(earlier.factor_g_per_t, later.factor_g_per_t, later.weight) as factor_g_per_t,
    interpolate(earlier.lower_g_per_t, later.lower_g_per_t, later.weight) as lower_g_per_t,
    interpolate(earlier.upper_g_per_t, later.upper_g_per_t, later.weight) as upper_g_per_t,
    earlier.is_share_of_pm25,
    -- A value between anchors of two types is the compiler's own work, unless one of them is of unknown type.
    case
        when earlier.factor_type = later.factor_type then earlier.factor_type
        when 'unknown' in (earlier.factor_type, later.factor_type) then 'unknown'
        else 'CS'
    end as factor_type,
    of_both(earlier.source, later.source) as source,
    of_both(earlier.origin, later.origin) as origin,
    factor_id,
    -- The more a row names, the higher it ranks. A plant counts for more than a process, and that than a technology.
    4 * (earlier.facility_id <> '')::int + 2 * (earlier.process <> '')::int + (earlier.technology <> '')::int
        as precedence
from spans
