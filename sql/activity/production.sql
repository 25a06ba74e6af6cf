-- National production as it is published. It is confidential too where confidential plants make all of it.
with plants as (
    select
        year,
        nfr,
        pool,
        sum(production_t) as production_t
    from plant_years
    where is_confidential
    group by all
)

select
    p.* exclude (imperial_t, is_confidential, origin),
    p.is_confidential or coalesce(p.amount_t > 0 and plants.production_t >= 0.995 * p.amount_t, false)
        as is_confidential,
    exists(
        select 1 from plants as listed
        where listed.year = p.year and listed.nfr = p.nfr
    ) as has_confidential_plant,
    p.origin as activity_origin
from national_production as p
inner join calendar using (year)
left join plants on p.year = plants.year and p.nfr = plants.nfr and p.process = plants.pool
where calendar.is_reported
