-- One row per year, plant (blank: the nation), source and gas.
with row_terms as (
    -- One row per term and figure that holds it: its plant's, the nation's, or both.
    select * from ghg_contributions
    where facility_id <> ''
    union all
    select * replace ('' as facility_id) from ghg_contributions
    where is_national
)

select
    row_terms.year,
    row_terms.nfr,
    row_terms.facility_id,
    row_terms.source,
    gas,
    joined(row_terms.method, '+') as method,
    sum(row_terms.value_t order by row_terms.value_t) as value_t,
    sum(row_terms.value_t order by row_terms.value_t) * gases.gwp as co2e_t,
    bool_or(row_terms.is_confidential) as is_confidential
from row_terms
inner join gases using (gas)
group by row_terms.year, row_terms.nfr, row_terms.facility_id, row_terms.source, gas, gases.gwp
