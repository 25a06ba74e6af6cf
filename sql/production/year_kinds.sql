-- One row per year and category: whether its production is a total or is split by process.
with evidence as (
    -- One row per year and category that is given or lies between given years. An extrapolated year is left out,
    -- since it takes its kind from these.
    select
        year,
        nfr,
        bool_or(is_given and process = 'total') as has_total,
        bool_or(is_given and process = 'total' and amount_t is not null) as has_total_amount,
        bool_or(is_given and process <> 'total') as has_part,
        bool_or(is_given and process <> 'total' and amount_t is not null) as has_part_amount,
        count(amount_t) > 0 as has_amount,
        case
            when has_total_amount then has_part_amount
            when has_total then has_part
            else bool_or(process <> 'total')
        end as is_split
    from filled_activity
    inner join processes using (nfr, process)
    where processes.is_in_total and (is_given or is_between_given)
    group by year, nfr
)

-- Any other year takes its kind from the nearest year with an amount, and from the earlier one of two.
select
    calendar.year,
    evidence.nfr,
    evidence.is_split,
    evidence.has_total_amount and evidence.year = calendar.year as has_total_amount
from calendar
inner join evidence on calendar.year = evidence.year or evidence.has_amount
qualify
    row_number() over (
        partition by calendar.year, evidence.nfr order by abs(calendar.year - evidence.year), evidence.year
    ) = 1
