-- The rows of one block of a register that are worth parsing.
with marked as (
    select
        * exclude (id_key, other_key),
        id_key in (select unnest($ids::varchar[]))
        or (other_id <> '' and other_key in (select unnest($ids::varchar[]))) as is_listed,
        country in (select unnest($countries::varchar[])) as is_at_home,
        pollutant in (select unnest($lead::varchar[])) as is_lead,
        activity in (select unnest($non_ferrous::varchar[])) as is_non_ferrous
    from block
)

select *
from marked
where
    is_listed
    or defect <> ''
    or $keep_all
    or (is_at_home and is_lead and is_non_ferrous)
    or ($survey and is_at_home and (is_lead or is_non_ferrous))
