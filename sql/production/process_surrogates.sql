-- One row per year, category and process that has a surrogate, beside its production where that is given.
with own_rows as (
    -- One row per process that has surrogates of its own.
    select distinct
        nfr,
        process
    from surrogates
)

select
    surrogates.year,
    processes.nfr,
    processes.process,
    surrogates.value,
    anchors.amount_t as given_t,
    anchors.year is not null as is_given,
    surrogates.confidential,
    surrogates.source,
    surrogates.origin,
    surrogates.file,
    surrogates.row as file_row
from processes
left join own_rows using (nfr, process)
inner join surrogates on processes.nfr = surrogates.nfr and surrogates.process = coalesce(own_rows.process, '')
left join activity_anchors as anchors
    on surrogates.year = anchors.year and processes.nfr = anchors.nfr and processes.process = anchors.process
where surrogates.value is not null
