-- One row per year, category and process that is divided into parcels. Tier 1 adds the processes up first.
with counted as (
    -- One row per amount of national production that enters the figures.
    select
        national_production.*,
        if(categories.tier = 1 and national_production.is_summed, 'total', process) as counted_in,
        secret.process is not null as is_secret
    from national_production
    inner join categories using (nfr)
    semi join reported_years using (year)
    left join confidential_production as secret using (year, nfr, process)
    left join whole_works_years as whole_works using (year, nfr)
    where
        national_production.amount_t is not null
        and (national_production.is_summed or national_production.is_own or whole_works.nfr is null)
)

select
    year,
    nfr,
    counted_in as process,
    sum(amount_t order by counted.process) as national_t,
    -- The parts of a split total are one statistic, and so one error.
    bool_and(basis = 'split') as is_split,
    if(is_split, 'total', counted_in) as activity_process,
    concat_ws(':', nfr, 'activity', year, activity_process) as activity_id,
    if(
        count(*) > 1 and national_t > 0 and not is_split,
        sqrt(sum(pow(amount_t * uncertainty_pct, 2) order by counted.process)) / national_t,
        max(uncertainty_pct)
    ) as activity_pct,
    if(bool_and(has_own_uncertainty), 'own', 'default') as activity_interval_basis,
    max(filled_years) as filled_years,
    joined(basis, '+') as activity_basis,
    joined(origin, '; ') as activity_origin,
    bool_or(is_secret) as is_confidential
from counted
group by year, nfr, counted_in
