-- Totals that are more than 0.5 % from the sum of their processes.
select
    totals.year,
    totals.nfr,
    totals.amount_t,
    totals.file,
    totals.file_row,
    sum(parts.amount_t) as parts_t
from activity_anchors as totals
inner join activity_anchors as parts using (year, nfr)
where totals.process = 'total' and parts.process <> 'total'
group by all
having abs(parts_t - totals.amount_t) > 0.005 * totals.amount_t * (1 + 1e-9)
