"""Large inputs for the benchmark. All figures are made up."""

import datetime
import random

from tests.support import lead, write

_POLLUTANTS = ["Lead and compounds (as Pb)", "Sulphur oxides (SOX)", "Nitrogen oxides (NOX)", "Carbon dioxide (CO2)"]
_POLLUTANTS += ["Zinc and compounds (as Zn)", "Particulate matter (PM10)", "Ammonia (NH3)", "Methane (CH4)"]
_EXPORT_HEADER = (
    "PublicationDate,countryName,reportingYear,EPRTR_SectorCode,EPRTR_SectorName,EPRTRAnnexIMainActivity,"
    "FacilityInspireId,facilityName,city,Longitude,Latitude,addressConfidentialityReason,TargetRelease,Pollutant,"
    "Releases,confidentialityReason\n"
)


def with_plants(folder, plants, options=""):
    names = [f"DE.MADE/{number}.FACILITY" for number in range(plants)]
    return write(
        folder,
        years=(2008, 2023),
        options=lead("facilities_complete = true", options),
        activity="2008,2C5,secondary,300,kt / 2023,2C5,secondary,250,kt",
        facilities=" / ".join(["+capacity_t", *(f"{name},Works,2C5,secondary,1000" for name in names)]),
    )


def with_export(folder, rows, plants=3):
    """Each plant has 8 pollutants in 16 years; one in 50 is non-ferrous, and one in 8 is German."""
    chance = random.Random(0)
    countries = ["Germany", "France", "Italy", "Poland", "Spain", "Sweden", "Norway", "Austria"]
    with (with_plants(folder, plants) / "releases.csv").open("w", encoding="utf-8") as file:
        file.write(_EXPORT_HEADER)
        for row in range(rows):
            plant = row // 128
            country = "Germany" if plant < plants else countries[plant % 8]
            file.write(
                f"2026/02/13,{country},{2008 + row % 16},2.0,Production and processing of metals,"
                f'{"2(b)" if plant % 50 else "2(e)(i)"},DE.MADE/{plant}.FACILITY,"Hütte {plant}, Werk Süd",Somewhere,'
                f"10.34353597045722,56.25139187561966,,AIR,{_POLLUTANTS[row // 16 % 8]},{chance.uniform(200, 300):.1f},\n"
            )
    return folder


def with_cems(folder, stacks):
    chance, start = random.Random(0), datetime.datetime(2023, 1, 1)
    with (with_plants(folder, 3, "[ghg]") / "cems.csv").open("w") as file:
        file.write("facility_id,stack,hour,co2_pct,flow_scfh,moisture_pct\n")
        for stack in range(stacks):
            for hour in range(8760):
                co2 = "" if hour % 500 == 7 else f"{chance.uniform(5, 15):.2f}"
                file.write(
                    f"DE.MADE/{stack % 3}.FACILITY,{stack},{start + datetime.timedelta(hours=hour):%Y-%m-%d %H:%M},"
                    f"{co2},{chance.randint(1_000_000, 2_000_000)},{chance.uniform(3, 8):.1f}\n"
                )
    return folder
