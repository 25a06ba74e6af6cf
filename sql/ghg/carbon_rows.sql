-- One row per carbon-bearing input, with its CO2 by the Australian form, the Canadian form or its carbon content.
select
    r.year,
    r.facility_id,
    r.month,
    r.material,
    r.amount_t,
    r.carbon_content,
    d.carbon_content as default_content,
    if(d.role = 'biomass', 'biomass-memo', 'process') as source,
    if(d.role = 'recovered', -1, 1) * coalesce(
        r.energy_gj_per_t * r.factor_kg_per_gj / 1000,
        r.factor_t_per_t,
        coalesce(r.carbon_content, d.carbon_content) * 44 / 12
    ) as co2_t_per_t,
    r.amount_t * co2_t_per_t as co2_t,
    case
        when
            r.energy_gj_per_t is not null
            then printf('%.12g GJ/t × %.12g kg/GJ', r.energy_gj_per_t, r.factor_kg_per_gj)
        when r.factor_t_per_t is not null then 'its own factor'
        else printf('carbon content %.12g × 44/12', coalesce(r.carbon_content, d.carbon_content))
    end as form,
    if(coalesce(r.energy_gj_per_t, r.factor_t_per_t, r.carbon_content) is null, d.reference, r.origin) as factor_origin,
    r.origin,
    r.file,
    r.row as file_row
from reductants as r
left join carbon_contents as d using (material)
where exists (select 1 from co2_defaults)
