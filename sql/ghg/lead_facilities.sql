-- One row per plant that makes lead in any year. Greenhouse gases leave the other metals' plants out.
select distinct facility_id
from facilities
semi join co2_defaults using (nfr)
