-- One row per carbon-bearing input, with its CO2 by the Australian form, the Canadian form or its carbon content.
with materials as (
    -- One row per row of reductants that is the nation's or a lead plant's.
    select
        reductants.*,
        carbon_contents.carbon_content as default_content,
        carbon_contents.role,
        carbon_contents.reference,
        coalesce(reductants.energy_gj_per_t, reductants.factor_t_per_t, reductants.carbon_content) is null as is_default
    from reductants
    left join carbon_contents using (material)
    left join lead_facilities using (facility_id)
    where exists (select 1 from co2_defaults) and (facility_id = '' or lead_facilities.facility_id is not null)
)

select
    year,
    facility_id,
    month,
    material,
    amount_t,
    materials.carbon_content,
    default_content,
    if(role = 'biomass', 'biomass-memo', 'process') as source,
    if(role = 'recovered', -1, 1) * coalesce(
        energy_gj_per_t * factor_kg_per_gj / 1000,
        factor_t_per_t,
        coalesce(materials.carbon_content, default_content) * 44 / 12
    ) as co2_t_per_t,
    amount_t * co2_t_per_t as co2_t,
    case
        when energy_gj_per_t is not null then printf('%.12g GJ/t × %.12g kg/GJ', energy_gj_per_t, factor_kg_per_gj)
        when factor_t_per_t is not null then 'its own factor'
        else printf('carbon content %.12g × 44/12', coalesce(materials.carbon_content, default_content))
    end as form,
    -- The months of a material are one statistic. A default content is one error for all plants and years.
    concat_ws(':', 'amount', year, facility_id, material) as activity_id,
    100 * co2_errors.reductant_amount as activity_pct,
    if(is_default, 'carbon:' || material, concat_ws(':', 'carbon', year, facility_id, material)) as factor_id,
    if(is_default or facility_id = '', co2_errors.carbon_content, co2_errors.plant_measurement) as factor_error,
    if(is_default, reference, origin) as factor_origin,
    origin,
    file,
    materials.row as file_row
from materials
cross join co2_errors
