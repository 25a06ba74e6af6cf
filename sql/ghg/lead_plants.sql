-- One row per year, plant and process that makes lead. Plants that name no route share the rest of the nation's routes.
with plants as (
    select
        *,
        coalesce(sum(production_t) filter (where route <> '') over same_pool, 0) as named_t,
        coalesce(sum(production_t) filter (where route = 'imperial-smelting') over same_pool, 0) as named_imperial_t
    from plant_years
    semi join co2_defaults using (nfr)
    window same_pool as (partition by year, pool)
)

select
    p.* replace (if(p.process = 'total', coalesce(p.pool, 'total'), p.process) as process),
    case
        when p.route <> '' then (p.route = 'imperial-smelting')::double
        when n.amount_t > p.named_t
            then least(greatest(n.imperial_t - p.named_imperial_t, 0) / (n.amount_t - p.named_t), 1)
        else 0
    end as imperial_share
from plants as p
left join national_production as n on p.year = n.year and p.nfr = n.nfr and p.pool = n.process
