-- One row per year, plant (blank: the nation), source and gas.
with terms_by_row as (
    select * from ghg_contributions
    where facility_id <> ''
    union all
    select * replace ('' as facility_id) from ghg_contributions
    where is_national
)

select
    t.year,
    t.nfr,
    t.facility_id,
    t.source,
    t.gas,
    joined(t.method, '+') as method,
    sum(t.value_t order by t.value_t) as value_t,
    sum(t.value_t order by t.value_t) * gases.gwp as co2e_t
from terms_by_row as t
inner join gases using (gas)
group by t.year, t.nfr, t.facility_id, t.source, t.gas, gases.gwp
