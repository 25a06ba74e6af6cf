-- Interpolation between anchors, for every series that has them. `anchors` has the columns `series` and `year`.
-- One row per series and year, with the rows of the anchors before and after it. Both are the same anchor in its own
-- year, and in the years outside the series.
create macro with_anchors(anchors, years) as table
    with spans as (
        -- One row per anchor.
        select
            anchor as this,
            lead(anchor) over series as next,
            lag(anchor.year) over series is null as is_first
        from query_table(anchors) as anchor
        window series as (partition by anchor.series order by anchor.year)
    )

    select
        wanted.year,
        case
            when wanted.year = spans.this.year then 'given'
            when wanted.year > spans.this.year and spans.next is not null then 'interpolated'
            else 'extrapolated'
        end as basis,
        spans.this as earlier,
        if(basis = 'interpolated', spans.next, spans.this) as later,
        if(basis = 'interpolated', (wanted.year - spans.this.year) / (spans.next.year - spans.this.year), 0) as weight
    from spans
    inner join query_table(years) as wanted
        on (wanted.year >= spans.this.year or spans.is_first) and (wanted.year < spans.next.year or spans.next is null);

create macro interpolate(earlier, later, weight) as earlier + (later - earlier) * weight;

-- The rows of the two anchors, for the column `origin`. One row is named once.
create macro of_both(earlier, later) as
if(earlier = later, earlier, concat_ws('; ', nullif(earlier, ''), nullif(later, '')));

-- Production with its gaps filled, for the nation and for plants. `anchors` also has `nfr` and `amount_t`, which is
-- null for a notation key. One row per series and year that has an amount, with the years that it comes from.
create macro filled_amounts(anchors, years, categories) as table
    with ends as (
        -- One row per end of a series and anchor that its trend runs through. The line stops short of a year of 0,
        -- because the opening or closing of a plant is no trend.
        select
            anchor.series,
            anchor.year,
            anchor.amount_t,
            sides.is_start
        from query_table(anchors) as anchor
        inner join query_table(categories) as category using (nfr)
        cross join (values (true), (false)) as sides (is_start)
        where anchor.amount_t is not null and category.extrapolate = 'trend'
        window inwards as (partition by anchor.series, sides.is_start order by if(sides.is_start, 1, -1) * anchor.year)
        qualify row_number() over inwards <= category.trend_years and min(anchor.amount_t) over inwards > 0
    ),

    trends as (
        -- One row per end of a series: the least-squares line.
        select
            series,
            is_start,
            avg(year) as mean_year,
            avg(amount_t order by year) as mean_t,
            regr_slope(amount_t, year order by year) as slope_t_per_year,
            list(year order by year) as years
        from ends
        group by series, is_start
        having count(*) >= 3
    )

    select
        filled.year,
        filled.earlier.series,
        if(trends.years is null, filled.basis, 'trend') as basis,
        coalesce(
            greatest(trends.mean_t + trends.slope_t_per_year * (filled.year - trends.mean_year), 0 * trends.mean_t),
            interpolate(filled.earlier.amount_t, filled.later.amount_t, filled.weight)
        ) as amount_t,
        coalesce(trends.years, list_distinct([filled.earlier.year, filled.later.year])) as anchor_years
    from with_anchors(anchors, years) as filled
    inner join query_table(categories) as category on filled.earlier.nfr = category.nfr
    left join trends
        on
            filled.earlier.series = trends.series and trends.is_start = (filled.year < filled.earlier.year)
            and filled.basis = 'extrapolated'
    where
        filled.earlier.amount_t is not null and filled.later.amount_t is not null
        and (filled.basis <> 'extrapolated' or category.extrapolate <> 'none');

create macro within(year, first_year, last_year) as year between coalesce(first_year, 0) and coalesce(last_year, 9999);

-- Where several notation keys meet, the one of the lowest rank is reported. NE comes first, since it says that
-- emissions may be missing, and NO comes last, since it claims that there are none.
create macro key_rank(notation) as list_position(['NE', 'C', 'IE', 'NR', 'NA', 'NO'], notation);

-- The different codes or origins of a group, sorted. Each may be a joined list itself, so this is not for free text.
create macro joined(words, separator) as
coalesce(
    array_to_string(list_sort(list_distinct(flatten(list(string_split(nullif(words, ''), separator))))), separator), ''
);

-- The different texts of a group's lists, sorted. Each text stays whole, whatever it holds.
create macro all_texts(lists) as list_sort(list_filter(list_distinct(flatten(list(lists))), lambda text: text <> ''));

-- A term's assumptions with one more kind, where the condition holds. The kinds are sorted and joined by +.
create macro assuming(kinds, kind, condition) as
if(
    condition,
    array_to_string(list_sort(list_distinct(list_append(string_split(nullif(kinds, ''), '+'), kind))), '+'),
    coalesce(kinds, '')
);

-- Subtracting two equal sums can leave a rounding error, which must not count as a quantity.
create macro without_noise(value, scale) as if(abs(value) <= 1e-12 * abs(scale), 0, value);

create macro exceeds(value, bound) as coalesce(value > bound * (1 + 1e-12), false);

-- Production as a weight. It is never quite 0, so that the report of a closed plant can be shared too.
create macro as_weight(production_t) as greatest(production_t, 1e-30);

-- Two results of arithmetic count as equal where they differ by rounding alone.
create macro differs(value, other) as coalesce(abs(value - other) > 1e-12 * abs(other), false);

-- Terms that are reports, with the tier and the error that every report has.
create macro as_reports(reported, defaults) as table
    select
        term.*,
        3 as tier,
        'PS' as factor_type,
        0 as activity_pct,
        concat_ws(':', term.nfr, 'report', term.year, term.facility_id, term.of_pollutant) as factor_id,
        greatest(1 - chosen.report_pct / 100, 0) as lower_ratio,
        1 + chosen.report_pct / 100 as upper_ratio,
        'default' as interval_basis
    from query_table(reported) as term
    cross join query_table(defaults) as chosen;
