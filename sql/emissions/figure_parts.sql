-- One row per part of a figure that has one process and at most one plant. The parts add up to the figure.
with terms as (
    -- One row per term, in the years that are projected from or gridded.
    select * from contributions
    semi join divided_years using (year)
),

kinds as (
    -- One row per figure, component and kind of term.
    select
        year,
        nfr,
        pollutant,
        component,
        kind,
        sum(value order by term) as value
    from terms
    group by all
),

shares as (
    -- One row per process and plant that has a share in such a sum.
    select
        *,
        sum(emission_g) over (
            partition by year, nfr, pollutant, component, kind
            order by process, facility_id rows between unbounded preceding and unbounded following
        ) as kind_g,
        emission_g / kind_g as share
    from parcel_emissions
    qualify kind_g > 0
)

select
    year,
    nfr,
    pollutant,
    component,
    kind,
    shares.process,
    shares.facility_id,
    kinds.value * shares.share as value,
    shares.is_confidential
from kinds
inner join shares using (year, nfr, pollutant, component, kind)
union all
-- The compiler's own estimates have no parcels, and a term of 0 has nothing to divide.
select
    year,
    nfr,
    pollutant,
    component,
    kind,
    unnest(string_split(terms.process, '+')) as process,
    terms.facility_id,
    terms.value / len(string_split(terms.process, '+')) as value,
    terms.is_confidential and terms.process <> '' as is_confidential
from terms
anti join shares using (year, nfr, pollutant, component, kind)
