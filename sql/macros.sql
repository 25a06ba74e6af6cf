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

create macro of_both(earlier, later) as
if(earlier = later, earlier, concat_ws('; ', nullif(earlier, ''), nullif(later, '')));

-- Production with its gaps filled, for the nation and for plants. `anchors` also has `nfr` and `amount_t`, which is
-- null for a notation key. One row per series and year that has an amount, with the years that it comes from.
create macro filled_amounts(anchors, years, categories) as table
    with ends as (
        -- One row per end of a series and anchor that its trend runs through.
        select
            anchor.series,
            anchor.year,
            anchor.amount_t,
            sides.is_start
        from query_table(anchors) as anchor
        inner join query_table(categories) as category using (nfr)
        cross join (values (true), (false)) as sides (is_start)
        where anchor.amount_t is not null and category.extrapolate = 'trend'
        qualify
            row_number()
                over (partition by anchor.series, sides.is_start order by if(sides.is_start, 1, -1) * anchor.year)
            <= category.trend_years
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
            -- No line reopens a process that has stopped.
            and filled.basis = 'extrapolated' and filled.earlier.amount_t > 0
    where
        filled.earlier.amount_t is not null and filled.later.amount_t is not null
        and (filled.basis <> 'extrapolated' or category.extrapolate <> 'none');

create macro within(year, first_year, last_year) as year between coalesce(first_year, 0) and coalesce(last_year, 9999);

-- Of several notation keys, the one that admits most comes first.
create macro key_rank(notation) as list_position(['NE', 'C', 'IE', 'NR', 'NA', 'NO'], notation);

-- The different words of a group, sorted. A word may be a joined list itself.
create macro joined(words, separator) as
coalesce(
    array_to_string(list_sort(list_distinct(flatten(list(string_split(nullif(words, ''), separator))))), separator), ''
);

-- What is left of a subtraction of equal numbers is rounding, not a quantity.
create macro without_noise(value, scale) as if(abs(value) <= 1e-12 * abs(scale), 0, value);

create macro exceeds(value, bound) as coalesce(value > bound * (1 + 1e-12), false);

-- What a silent plant's terms are multiplied by, so that its estimate is no more than the register's threshold.
create macro cap_scale(estimate_g, threshold_g) as if(exceeds(estimate_g, threshold_g), threshold_g / estimate_g, 1);

-- Production as a weight. It is never quite 0, so that the report of a closed plant can be shared too.
create macro as_weight(production_t) as greatest(production_t, 1e-30);
