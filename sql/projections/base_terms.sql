-- One row per figure of the base year, component and process. The compiler's own estimates have no process.
select
    figure_parts.nfr,
    figure_parts.pollutant,
    figure_parts.component,
    coalesce(base_processes.process, figure_parts.process) as process,
    figure_parts.process as counted_in,
    if(figure_parts.kind in ('not-estimated', 'not-applicable'), figure_parts.kind, 'number') as kind,
    sum(figure_parts.value * coalesce(base_processes.share, 1) order by figure_parts.value) as value
from figure_parts
semi join projection_base using (year)
left join base_processes on figure_parts.nfr = base_processes.nfr and figure_parts.process = base_processes.counted_in
group by all
