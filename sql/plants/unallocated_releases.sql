-- One row per release whose shares in allocation sum to less than 1, with the part that goes nowhere.
select
    year,
    facility_id,
    pollutant,
    1 - sum(routed.share order by routed.nfr) as share,
    sites.amount_g * (1 - sum(routed.share order by routed.nfr)) as amount_g
from routed_releases as routed
inner join site_releases as sites using (year, facility_id, pollutant)
where sites.medium = 'air'
group by year, facility_id, pollutant, sites.amount_g
having sum(routed.share) < 1 - 1e-9
