-- One row per figure, kind of term, process and plant, in the years that are projected from or gridded.
-- A term may join several processes or plants. These rows say how it divides among them.
with secret_processes as (
    -- One row per year, category and process. Its rest is the nation less the plants, so either gives a secret away.
    select
        year,
        nfr,
        process
    from national_amounts
    where is_confidential
    union
    select
        year,
        nfr,
        process
    from parcels
    where is_confidential
),

shared_out_processes as (
    -- One row per year, category and process that the plants make up whole, one of them in secret. Its production is
    -- then the nation's less that of the others.
    select
        year,
        nfr,
        process
    from parcels
    where is_national
    group by all
    having bool_or(is_confidential) and bool_and(facility_id <> '')
),

parts as (
    -- One row per parcel, pollutant and component that has an emission.
    select
        final_terms.year,
        final_terms.nfr,
        final_terms.pollutant,
        final_terms.component,
        final_terms.kind,
        parcels.process,
        parcels.facility_id,
        final_terms.emission_g,
        final_terms.kind = 'report' and not coalesce(reports.is_derived, true) as is_as_reported,
        parcels.is_confidential
        or coalesce(final_terms.has_confidential_splice, false)
        or shared_out_processes.process is not null
        or (
            secret_processes.process is not null
            and (parcels.facility_id = '' or coalesce(final_terms.remainder_method, '') = 'implied')
        ) as rests_on_secret
    from final_terms
    inner join parcels using (parcel)
    semi join divided_years on final_terms.year = divided_years.year
    left join secret_processes
        on
            parcels.year = secret_processes.year and parcels.nfr = secret_processes.nfr
            and parcels.process = secret_processes.process
    left join shared_out_processes
        on
            parcels.year = shared_out_processes.year and parcels.nfr = shared_out_processes.nfr
            and parcels.process = shared_out_processes.process
    left join reports
        on
            parcels.year = reports.year and parcels.nfr = reports.nfr and parcels.facility_id = reports.facility_id
            and final_terms.of_pollutant = reports.pollutant
    where final_terms.emission_g is not null
)

select
    year,
    nfr,
    pollutant,
    component,
    kind,
    process,
    facility_id,
    sum(emission_g order by emission_g) as emission_g,
    bool_or(rests_on_secret and not is_as_reported) as is_confidential
from parts
group by all
