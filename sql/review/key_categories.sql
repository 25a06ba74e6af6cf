-- One row per national category and pollutant in the last year: level and trend (IPCC 2006, equations 4.1 to 4.3).
with codes as (
    select distinct nfr from national
),

-- An unknown code that begins other codes is their sum, as 1A3 is in the 2014 template.
ranked_codes as (
    select codes.nfr
    from codes
    left join annex_codes using (nfr)
    where
        annex_codes.kind = 'category'
        or (
            annex_codes.kind is null and regexp_matches(codes.nfr, '^[1-7]([A-Za-z]|$)')
            and not regexp_matches(codes.nfr, '\(f\.?u\.?\)', 'i')
            and not exists (
                select 1 from codes as part
                where part.nfr <> codes.nfr and starts_with(part.nfr, codes.nfr)
            )
        )
),

others as (
    select
        n.year,
        n.nfr,
        n.pollutant,
        n.value_g
    from national as n
    cross join settings
    semi join pollutants using (pollutant)
    anti join categories using (nfr)
    semi join ranked_codes using (nfr)
    where n.year between settings.first_year and settings.last_year
),

-- Without other numbers a covered category would be all of the nation.
assessed as (
    select
        others.pollutant,
        min(others.year) as base_year,
        settings.last_year
    from others
    cross join settings
    where others.value_g is not null
    group by all
    having max(others.year) = settings.last_year
),

figures as (
    select * from others
    union all
    select
        e.year,
        e.nfr,
        pollutant,
        e.value * pollutants.unit_g as value_g
    from emissions as e
    inner join pollutants using (pollutant)
),

pairs as (
    select
        f.nfr,
        pollutant,
        a.base_year,
        a.last_year,
        coalesce(max(f.value_g) filter (where f.year = a.base_year), 0) as base_g,
        coalesce(max(f.value_g) filter (where f.year = a.last_year), 0) as last_g
    from figures as f
    inner join assessed as a using (pollutant)
    where f.year in (a.base_year, a.last_year)
    group by all
),

sums as (
    select
        pollutant,
        nullif(sum(abs(base_g) order by nfr), 0) as base_size_g,
        nullif(sum(abs(last_g) order by nfr), 0) as last_size_g,
        (sum(last_g order by nfr) - sum(base_g order by nfr)) / nullif(abs(sum(base_g order by nfr)), 0) as total_trend
    from pairs
    group by all
),

terms_of_trend as (
    select
        pairs.*,
        abs(pairs.last_g) / sums.last_size_g as level_share,
        case
            when pairs.base_year = pairs.last_year then null
            when pairs.base_g = 0 then abs(pairs.last_g) / sums.base_size_g
            else
                abs(pairs.base_g) / sums.base_size_g
                * abs(without_noise((pairs.last_g - pairs.base_g) / abs(pairs.base_g) - sums.total_trend, 1))
        end as trend
    from pairs
    inner join sums using (pollutant)
),

shares as (
    select
        *,
        trend / nullif(sum(trend) over (
            partition by pollutant order by nfr rows between unbounded preceding and unbounded following
        ), 0) as trend_share
    from terms_of_trend
)

-- A category is key while those ranked above it have not reached the line.
select
    s.nfr,
    pollutant,
    s.last_g / pollutants.unit_g as value,
    pollutants.unit,
    coalesce(s.level_share, 0) as level_share,
    coalesce(
        s.level_share > 0
        and sum(s.level_share) over (partition by pollutant order by s.level_share desc, s.nfr asc) - s.level_share
        < settings.key_category_pct / 100 - 1e-12,
        false
    ) as level_key,
    s.trend_share,
    coalesce(
        s.trend_share > 0
        and sum(s.trend_share) over (partition by pollutant order by s.trend_share desc, s.nfr asc) - s.trend_share
        < settings.key_category_pct / 100 - 1e-12,
        false
    ) as trend_key,
    s.base_year,
    s.last_year as year
from shares as s
inner join pollutants using (pollutant)
cross join settings
