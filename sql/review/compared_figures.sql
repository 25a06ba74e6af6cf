-- One row per year, category and pollutant that both submissions hold, with how its difference is to be split.
select
    year,
    nfr,
    pollutant,
    later.unit,
    earlier.value as previous,
    later.value as current,
    earlier.notation as previous_notation,
    later.notation as current_notation,
    earlier.method as previous_method,
    later.method as current_method,
    earlier.is_total as previous_is_total,
    later.is_total as current_is_total,
    earlier.estimate_covers as previous_covers,
    later.estimate_covers as current_covers,
    changed_settings.setting_names,
    earlier.activity_t as previous_t,
    later.activity_t as current_t,
    later.bases as current_bases,
    earlier.is_confidential or later.is_confidential as is_confidential,
    -- An inventory that was started from a submission gives its numbers to nine digits, which is no change.
    1e-8 as rounding,
    coalesce(later.value, 0) - coalesce(earlier.value, 0) as exact_difference,
    if(abs(exact_difference) <= rounding * abs(coalesce(earlier.value, 0)), 0, exact_difference) as difference,
    case
        when earlier.value is null or later.value is null then 'scope'
        when earlier.method <> later.method or earlier.is_total <> later.is_total then 'method'
        when earlier.method = later.method and earlier.estimate_covers <> later.estimate_covers then 'method'
        when changed_settings.setting_names is not null then 'setting'
        when earlier.method = later.method then 'terms'
        when earlier.activity_t > 0 and later.activity_t > 0 then 'totals'
        else 'unattributed'
    end as split
from compared_sides as earlier
inner join compared_sides as later using (year, nfr, pollutant)
left join changed_settings using (year, nfr, pollutant)
where earlier.side = 'previous' and later.side = 'current'
