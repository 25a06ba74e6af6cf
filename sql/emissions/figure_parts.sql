-- One row per part of a figure that has at most one process and one plant. The parts add up to the figure.
with divided_terms as (
    -- One row per term, in the years that are projected from or gridded.
    select
        *,
        if(kind = 'report', facility_id, '') as reporter
    from contributions
    semi join divided_years using (year)
),

sums as (
    -- One row per report, and per figure, component and other kind of term.
    select
        year,
        nfr,
        pollutant,
        component,
        kind,
        reporter,
        sum(value order by term) as value
    from divided_terms
    group by all
),

shares as (
    -- One row per process and plant that has a share in such a sum.
    select
        *,
        if(kind = 'report', facility_id, '') as reporter,
        sum(emission_g) over (
            partition by year, nfr, pollutant, component, kind, reporter
            order by process, facility_id rows between unbounded preceding and unbounded following
        ) as sum_g,
        emission_g / sum_g as share
    from parcel_emissions
    qualify sum_g > 0
)

select
    year,
    nfr,
    pollutant,
    component,
    kind,
    shares.process,
    shares.facility_id,
    sums.value * shares.share as value,
    shares.is_confidential
from sums
inner join shares using (year, nfr, pollutant, component, kind, reporter)
union all
-- These have no parcels to divide them by: the compiler's own estimates, reports without any production, and terms
-- of 0. An amount of several processes is then of no one process.
select
    year,
    nfr,
    pollutant,
    component,
    kind,
    unnest(
        string_split(
            if(divided_terms.value > 0 and contains(divided_terms.process, '+'), '', divided_terms.process), '+'
        )
    ) as process,
    divided_terms.facility_id,
    divided_terms.value,
    divided_terms.is_confidential and kind <> 'own-estimate'
    and (kind <> 'report' or divided_terms.assumptions <> '') as is_confidential
from divided_terms
anti join shares using (year, nfr, pollutant, component, kind, reporter)
