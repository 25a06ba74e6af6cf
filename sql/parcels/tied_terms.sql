-- One row per parcel and pollutant, with PAH4 tied to its parts again, now that reports, implied factors and splices are
-- known. `is_pah_sum` marks a PAH4 that is the sum of its parts.
with pahs as (
    -- One row per parcel and PAH that is a number. A PAH4 that was only the sum of its parts has no value of its own.
    select
        term.parcel,
        pollutant,
        coalesce(
            term.report_g,
            term.activity_t * if(term.is_pah_sum and not term.is_inferred, term.untied_g_per_t, term.factor_g_per_t)
        ) as amount,
        case
            when term.report_g is not null then 'report'
            when term.is_inferred then 'inferred'
            when term.is_own_factor then 'own'
            else 'default'
        end as source
    from ordered_terms as term
    inner join pollutants using (pollutant)
    anti join set_keys using (year, nfr, pollutant)
    where pollutants.is_pah and amount is not null
)

select
    term.* exclude (untied_g_per_t) replace (
        case
            when ties.parcel is null or term.report_g is not null then term.factor_g_per_t
            when pollutant = 'PAH4' and (ties.is_sum or term.is_pah_sum) then ties.amount / nullif(term.activity_t, 0)
            else term.factor_g_per_t * ties.scale
        end as factor_g_per_t,
        coalesce(ties.is_sum, false) as is_pah_sum,
        if(differs(ties.scale, 1), 'scaled to fit PAH4', term.remark) as remark,
        assuming(term.assumptions, 'derived', differs(ties.scale, 1)) as assumptions
    )
from ordered_terms as term
left join pah_ties(pahs) as ties using (parcel, pollutant)
