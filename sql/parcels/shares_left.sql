-- One row per year, process, technology and abatement: the shares of the production that has no technology of its own.
-- The nation's shares hold the plants that name theirs, so these are taken out first, as far as that goes.
with taken as (
    -- One row per technology that plants name, also where they are a part of an unsplit total.
    select
        year,
        nfr,
        process,
        own_technology as technology,
        own_abatement as abatement,
        sum(production_t order by production_t) as production_t
    from plant_parts
    where place = 'placed' and has_own_technology
    group by all
),

left_over as (
    -- One row per share of the nation.
    select
        mix.*,
        coalesce(taken.production_t / nullif(national_amounts.national_t, 0), 0) as taken_share,
        greatest(without_noise(mix.share - taken_share, 1), 0) as left_share
    from technology_mix as mix
    left join national_amounts using (year, nfr, process)
    left join taken using (year, nfr, process, technology, abatement)
),

scaled as (
    -- The same rows, scaled to sum to 1. Where the plants take everything, the nation's shares are kept: a plant still
    -- needs them for a pollutant that its own technology has no factor for.
    select
        * exclude (taken_share, left_share) replace (
            coalesce(left_share / nullif(sum(left_share) over (partition by year, nfr, process), 0), share) as share
        )
    from left_over
)

select * from scaled
where share > 0
