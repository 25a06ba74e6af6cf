-- One row per figure and kind of assumption that any of its terms names, with the share of the figure that rests on it.
-- For a cap, that is what the cap took away, over the figure before it. National process CO2 counts as a figure.
with all_terms as (
    -- One row per term.
    select
        year,
        nfr,
        pollutant,
        value,
        uncapped_value,
        assumptions,
        is_confidential
    from contributions
    union all by name
    select
        year,
        nfr,
        gas as pollutant,
        -- Recovered carbon is a negative term.
        abs(value_t) as value,
        assumptions,
        is_confidential
    from ghg_contributions
    where is_national and source = 'process'
),

figures as (
    -- One row per figure.
    select
        year,
        nfr,
        pollutant,
        sum(value order by value) as value,
        sum(coalesce(uncapped_value, value) order by value) as uncapped_value,
        bool_or(is_confidential) as is_confidential
    from all_terms
    group by all
),

named as (
    -- One row per term and kind.
    select
        *,
        unnest(string_split(assumptions, '+')) as kind
    from all_terms
    where assumptions <> ''
)

select
    year,
    nfr,
    pollutant,
    named.kind,
    least(coalesce(
        if(
            named.kind = 'capped',
            sum(named.uncapped_value - named.value order by named.value) / nullif(figures.uncapped_value, 0),
            sum(named.value order by named.value) / nullif(figures.value, 0)
        ),
        0
    ), 1) as share,
    figures.is_confidential
from named
inner join figures using (year, nfr, pollutant)
group by year, nfr, pollutant, named.kind, figures.value, figures.uncapped_value, figures.is_confidential
