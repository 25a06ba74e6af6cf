-- Totals that are more than 0.5 % from the sum of their processes.
select
    year,
    nfr,
    totals.amount_t,
    totals.file,
    totals.file_row,
    sum(parts.amount_t) as parts_t
from activity_anchors as totals
inner join activity_anchors as parts using (year, nfr)
semi join processes on parts.nfr = processes.nfr and parts.process = processes.process and processes.is_in_total
where totals.process = 'total' and parts.process <> 'total'
group by all
having abs(parts_t - totals.amount_t) > 0.005 * totals.amount_t * (1 + 1e-9)
