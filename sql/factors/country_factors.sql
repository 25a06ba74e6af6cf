-- One row per year and country-specific factor: interpolated between its anchor years, held outside them.
with anchors as (
    -- One row per input row. A factor without a year has one anchor, before all years.
    select
        * replace (coalesce(year, 0) as year),
        [nfr, process, technology, pollutant] as series
    from factors
)

select
    year,
    earlier.nfr,
    earlier.process,
    earlier.technology,
    earlier.pollutant,
    interpolate(earlier.factor_g_per_t, later.factor_g_per_t, weight) as factor_g_per_t,
    interpolate(earlier.lower_g_per_t, later.lower_g_per_t, weight) as lower_g_per_t,
    interpolate(earlier.upper_g_per_t, later.upper_g_per_t, weight) as upper_g_per_t,
    earlier.is_share_of_pm25,
    of_both(earlier.source, later.source) as source,
    of_both(earlier.origin, later.origin) as origin,
    concat_ws(':', earlier.nfr, 'country', earlier.process, earlier.technology, earlier.pollutant) as factor_id,
    -- The more a row names, the higher it ranks; its process counts for more than its technology.
    2 * (earlier.process <> '')::int + (earlier.technology <> '')::int as precedence
from with_anchors(anchors, calendar)
