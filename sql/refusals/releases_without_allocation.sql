-- Releases of a plant in several categories that no row of allocation divides.
select * from routed_releases
where needs_allocation
