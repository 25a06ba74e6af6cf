-- One row per parcel and pollutant, with its dust fractions in order and PAH4 tied to its parts.
with held as (
    -- The same rows, with the dust fractions in order.
    select * from with_dust_held(spliced_terms, pollutants)
)

select * from with_pahs_tied(held, pollutants, set_keys)
