-- Surrogates of 0 in a year that produced something: production over surrogate has no value there.
select
    year,
    nfr,
    joined(process, ' and ') as processes,
    file,
    file_row
from process_surrogates
where value = 0 and given_t > 0
group by all
