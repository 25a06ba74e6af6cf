-- One row per year and country-specific factor: interpolated between its anchor years, held outside them.
with anchors as (
    select
        * replace (coalesce(year, 0) as year),
        lag(year) over series as previous_year,
        lead(year) over series as next_year,
        lead(factor_g_per_t) over series as next_factor,
        lead(lower_g_per_t) over series as next_lower,
        lead(upper_g_per_t) over series as next_upper,
        lead(source) over series as next_source,
        lead(origin) over series as next_origin
    from factors
    window series as (partition by nfr, process, technology, pollutant order by year)
)

select
    calendar.year,
    a.nfr,
    a.process,
    a.technology,
    a.pollutant,
    interpolate(calendar.year, a.year, a.factor_g_per_t, a.next_year, a.next_factor) as factor_g_per_t,
    interpolate(calendar.year, a.year, a.lower_g_per_t, a.next_year, a.next_lower) as lower_g_per_t,
    interpolate(calendar.year, a.year, a.upper_g_per_t, a.next_year, a.next_upper) as upper_g_per_t,
    of_anchors(calendar.year, a.year, a.source, a.next_year, a.next_source) as source,
    of_anchors(calendar.year, a.year, a.origin, a.next_year, a.next_origin) as origin,
    concat_ws(':', a.nfr, 'country', a.process, a.technology, a.pollutant) as factor_id,
    -- The more a row names, the higher it ranks; its process counts for more than its technology.
    2 * (a.process <> '')::int + (a.technology <> '')::int as precedence
from anchors as a
inner join calendar on governs(calendar.year, a.year, a.previous_year, a.next_year)
