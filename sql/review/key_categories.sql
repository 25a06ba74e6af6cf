-- One row per national category and pollutant in the last year: level and trend (IPCC 2006, equations 4.1 to 4.3).
-- Where `national` ends before the inventory does, that is its last year, and the assessment is provisional.
with uncovered as (
    -- One row per year of the inventory, category that it does not cover, and pollutant.
    select
        national_categories.year,
        national_categories.nfr,
        national_categories.pollutant,
        national_categories.value_g
    from national_categories
    cross join settings
    semi join pollutants using (pollutant)
    anti join categories using (nfr)
    where national_categories.year between settings.first_year and settings.last_year
),

national_end as (
    -- One row: the last year in which those categories have a number.
    select max(year) as last_year
    from uncovered
    where value_g is not null
),

assessed as (
    -- One row per pollutant. Without other numbers, the covered categories would be all of the nation.
    select
        uncovered.pollutant,
        min(uncovered.year) as base_year,
        national_end.last_year
    from uncovered
    cross join national_end
    where uncovered.value_g is not null
    group by all
    having max(uncovered.year) = national_end.last_year
),

figures as (
    -- One row per year, category and pollutant, with this inventory's figures in place of those of `national`.
    select * from uncovered
    union all
    select
        emissions.year,
        emissions.nfr,
        pollutant,
        emissions.value * pollutants.unit_g as value_g
    from emissions
    inner join pollutants using (pollutant)
),

pairs as (
    -- One row per category and pollutant: the base year's figure and the last year's. A key counts as 0.
    select
        figures.nfr,
        pollutant,
        assessed.base_year,
        assessed.last_year,
        coalesce(max(figures.value_g) filter (where figures.year = assessed.base_year), 0) as base_g,
        coalesce(max(figures.value_g) filter (where figures.year = assessed.last_year), 0) as last_g
    from figures
    inner join assessed using (pollutant)
    where figures.year in (assessed.base_year, assessed.last_year)
    group by all
),

sums as (
    -- One row per pollutant.
    select
        pollutant,
        nullif(sum(abs(base_g) order by nfr), 0) as base_size_g,
        nullif(sum(abs(last_g) order by nfr), 0) as last_size_g,
        (sum(last_g order by nfr) - sum(base_g order by nfr)) / nullif(abs(sum(base_g order by nfr)), 0) as total_trend
    from pairs
    group by all
),

assessments as (
    -- One row per category and pollutant: its level, and its term of the trend.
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
    -- One row per category and pollutant, with the trend as a share of its sum.
    select
        *,
        trend / nullif(sum(trend) over (
            partition by pollutant order by nfr rows between unbounded preceding and unbounded following
        ), 0) as trend_share
    from assessments
),

ranked as (
    -- One row per category and pollutant, with the shares of all that rank above it.
    select
        *,
        sum(level_share) over (partition by pollutant order by level_share desc, nfr asc) - level_share as level_above,
        sum(trend_share) over (partition by pollutant order by trend_share desc, nfr asc) - trend_share as trend_above
    from shares
)

-- A category is key while those above it have not reached the line.
select
    ranked.nfr,
    pollutant,
    ranked.last_g / pollutants.unit_g as value,
    pollutants.unit,
    coalesce(ranked.level_share, 0) as level_share,
    coalesce(ranked.level_share > 0 and ranked.level_above < settings.key_category_pct / 100 - 1e-12, false)
        as level_key,
    ranked.trend_share,
    coalesce(ranked.trend_share > 0 and ranked.trend_above < settings.key_category_pct / 100 - 1e-12, false)
        as trend_key,
    ranked.base_year,
    ranked.last_year as year,
    ranked.last_year < settings.last_year as is_provisional
from ranked
inner join pollutants using (pollutant)
cross join settings
