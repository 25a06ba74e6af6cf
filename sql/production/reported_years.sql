-- One row per year of the inventory.
select year from calendar
where is_reported
