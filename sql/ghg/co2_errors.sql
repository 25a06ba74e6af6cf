-- One row: the half-widths of CO2's 95 % intervals, as shares (IPCC 2006, volume 3, Table 4.23).
select
    0.50::double as total_factor,
    0.20::double as process_factor,
    0.10::double as reductant_amount,
    0.15::double as carbon_content,
    0.05::double as plant_measurement
