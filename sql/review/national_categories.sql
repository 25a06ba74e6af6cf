-- One row per year, source category and pollutant of `national`: without memo items, fuel-used rows and totals.
with codes as (
    -- One row per code.
    select distinct nfr from national
),

source_codes as (
    -- One row per code of a source. An unknown code that begins other codes is their sum, as 1A3 is in 2014.
    select codes.nfr
    from codes
    left join annex_codes using (nfr)
    where
        annex_codes.kind = 'category'
        or (
            annex_codes.kind is null and regexp_matches(codes.nfr, '^[1-7]([A-Za-z]|$)')
            and not regexp_matches(codes.nfr, '\(f\.?u\.?\)', 'i')
            and not exists (
                select 1 from codes as part
                where part.nfr <> codes.nfr and starts_with(part.nfr, codes.nfr)
            )
        )
)

select
    year,
    nfr,
    pollutant,
    value_g
from national
semi join source_codes using (nfr)
